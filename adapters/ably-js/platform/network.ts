import type { Host, Inbound } from '../../../runner/sdk/index.js';

type Event = Exclude<Inbound, { type: 'network' }>;

/** Routes the runner's network events to the request or socket that they belong to. */
export class Network {
  private readonly receivers = new Map<number, { kind: 'http' | 'ws'; receive(event: Event): void }>();
  private lastId = 0;
  host!: Host;
  onChange: (online: boolean) => void = () => {};

  restart(host: Host): void {
    this.host = host;
    this.receivers.clear();
  }

  open(kind: 'http' | 'ws', receive: (event: Event) => void): number {
    this.receivers.set(++this.lastId, { kind, receive });
    return this.lastId;
  }

  end(id: number): void {
    this.receivers.delete(id);
  }

  deliver(event: Inbound): void {
    if (event.type === 'network') this.onChange(event.online);
    else this.receivers.get(event.id)?.receive(event);
  }

  /** Ends every request and socket, as a browser does when it leaves a page. */
  goAway(): void {
    for (const [id, { kind }] of this.receivers) {
      this.host.send(kind === 'ws' ? { type: 'ws.close', id, code: 1001, reason: '' } : { type: 'http.abort', id });
    }
    this.receivers.clear();
  }
}
