import type { Host, Inbound, NetworkFault } from '../../../runner/sdk/index.js';

type Event = Exclude<Inbound, { type: 'network' }>;

/** Routes the runner's network events to the request or socket that they belong to. */
export class Network {
  private readonly receivers = new Map<number, (event: Event) => void>();
  private lastId = 0;
  host!: Host;

  restart(host: Host): void {
    this.host = host;
    this.receivers.clear();
  }

  open(receive: (event: Event) => void): number {
    this.receivers.set(++this.lastId, receive);
    return this.lastId;
  }

  end(id: number): void {
    this.receivers.delete(id);
  }

  deliver(event: Inbound): void {
    if (event.type !== 'network') this.receivers.get(event.id)?.(event);
  }
}

const systemErrors: Record<NetworkFault, [code: string, call: string]> = {
  refused: ['ECONNREFUSED', 'connect'],
  dns: ['ENOTFOUND', 'getaddrinfo'],
  timeout: ['ETIMEDOUT', 'connect'],
  reset: ['ECONNRESET', 'read'],
};

/** The error that Node's own sockets give for a fault. */
export function systemError(fault: NetworkFault, url: URL): Error {
  const [code, syscall] = systemErrors[fault];
  return Object.assign(new Error(`${syscall} ${code} ${url.hostname}`), { code, syscall });
}
