import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import type { EventLog } from './event-log.js';
import { encodeFrame, type Frame, inspectFrame } from './frame.js';
import { Lane } from './lane.js';
import type { Direction, Format } from '../../network/index.js';
import type { Intervention } from './requests.js';
import type { Firing, RuleList } from './rule-list.js';

/** What the connections of a session share. */
export interface LinkContext {
  rules: RuleList;
  log: EventLog;
  /** The directions in which `suppress_onwards` has fired. */
  silenced: Set<Direction>;
  /** Puts off the session's expiry. */
  touch(): void;
}

/** A client's WebSocket joined to its upstream one, with the session's rules in between. */
export class Link {
  private readonly ending = new AbortController();
  readonly ended: Promise<unknown> = once(this.ending.signal, 'abort');
  private readonly timers: NodeJS.Timeout[];

  constructor(
    private readonly client: WebSocket,
    private readonly server: WebSocket,
    private readonly format: Format,
    private readonly session: LinkContext,
  ) {
    this.relay(client, server, 'client_to_server');
    this.relay(server, client, 'server_to_client');
    this.timers = session.rules.timed().map(({ delayMs, fire }) => setTimeout(() => this.onTimer(fire()), delayMs));
  }

  get live(): boolean {
    return !this.ending.signal.aborted && this.client.readyState === WebSocket.OPEN;
  }

  /** Resolves to false if an injected message could not be written. */
  async intervene(action: Intervention, label: string | null): Promise<boolean> {
    if (action.type === 'disconnect' || action.type === 'close') {
      this.cut(label, action.type === 'close' ? action.closeCode : undefined);
      return true;
    }
    const { message } = action;
    this.session.log.add({ type: 'ws_frame', direction: 'server_to_client', message, initiator: 'proxy' }, label);
    const written = write(this.client, encodeFrame(message, this.format));
    if (action.type === 'inject_to_client_and_close') this.cut(label, action.closeCode);
    return written;
  }

  /** Drops the upstream socket, and the client's too unless there is a close code to send it. */
  cut(label: string | null, closeCode?: number): void {
    if (!this.end()) return;
    this.session.log.add({ type: 'ws_disconnect', initiator: 'proxy', closeCode }, label);
    if (closeCode === undefined) this.client.terminate();
    else this.client.close(closeCode);
    this.server.terminate();
  }

  /** True for the first caller only. */
  private end(): boolean {
    if (this.ending.signal.aborted) return false;
    this.ending.abort();
    this.timers.forEach(clearTimeout);
    return true;
  }

  private relay(from: WebSocket, to: WebSocket, direction: Direction): void {
    const lane = new Lane(from, () => this.cut(null));
    const flowing = (): boolean => !this.ending.signal.aborted && !this.session.silenced.has(direction);
    from.on('message', (data: Buffer, binary) => {
      this.session.touch();
      lane.push(data.length, () => (flowing() ? this.onFrame({ data, binary }, to, direction) : undefined));
    });
    // Ably sends pings as heartbeats to an SDK that can see them (RTN23b).
    from.on('ping', (data) => {
      this.session.touch();
      lane.push(data.length, () => void (flowing() && to.readyState === WebSocket.OPEN && to.ping(data)));
    });
    from.on('close', (code, reason) =>
      lane.push(0, () => {
        if (!this.end()) return;
        this.session.log.add({ type: 'ws_disconnect', initiator: from === this.client ? 'client' : 'server' });
        if (code === 1006) to.terminate();
        else to.close(code === 1005 ? undefined : code, reason);
      }),
    );
  }

  private async onFrame(frame: Frame, to: WebSocket, direction: Direction): Promise<unknown> {
    const { message, ...matchable } = inspectFrame(frame, this.format);
    const type = direction === 'client_to_server' ? 'ws_frame_to_server' : 'ws_frame_to_client';
    const { action, label } = this.session.rules.take({ type, ...matchable });
    this.session.log.add({ type: 'ws_frame', direction, message }, label);
    switch (action.type) {
      case 'suppress':
        return;
      case 'suppress_onwards':
        return this.session.silenced.add(direction);
      case 'replace':
        return write(to, encodeFrame(action.message, this.format));
      case 'disconnect':
      case 'close':
      case 'inject_to_client_and_close':
        return this.intervene(action, label);
      case 'inject_to_client':
        await this.intervene(action, label);
        break;
      case 'delay':
        await sleep(action.delayMs, undefined, { signal: this.ending.signal });
        break;
    }
    return write(to, frame);
  }

  private onTimer(firing: Firing | undefined): void {
    if (!firing) return;
    const { action, label } = firing;
    switch (action.type) {
      case 'suppress_onwards':
        this.session.silenced.add('server_to_client');
        return this.session.log.add({ type: 'action', initiator: 'proxy', message: action }, label);
      case 'disconnect':
      case 'close':
      case 'inject_to_client':
      case 'inject_to_client_and_close':
        return void this.intervene(action, label);
    }
  }
}

/** Resolves when the frame has left, or to false if the socket has closed. */
function write(socket: WebSocket, { data, binary }: Frame): Promise<boolean> {
  return new Promise((resolve) => socket.send(data, { binary }, (error) => resolve(!error)));
}
