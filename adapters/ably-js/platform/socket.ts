import type { HeaderList, Inbound } from '../../../runner/sdk/index.js';
import type { Machine } from './surroundings.js';

export const readyStates = { CONNECTING: 0, OPEN: 1, CLOSING: 2, CLOSED: 3 };
const { CONNECTING, OPEN, CLOSING, CLOSED } = readyStates;

export type Refusal = Extract<Inbound, { type: 'ws.error' }>;

export interface SocketEvents {
  opened(): void;
  frame(data: string | Uint8Array): void;
  ping(): void;
  /** It never opened. With no refusal, the client itself gave up. */
  failed(refusal?: Refusal): void;
  closed(code: number, reason: string): void;
}

/** The states of a WebSocket, which are the same on every platform. */
export class Socket {
  readyState = CONNECTING;
  private readonly id: number;

  constructor(
    private readonly machine: Machine,
    url: URL,
    headers: HeaderList,
    private readonly events: SocketEvents,
  ) {
    const { network, loop } = machine;
    this.id = network.open('ws', (event) => loop.guard(() => this.receive(event)));
    network.host.send({ type: 'ws.open', id: this.id, url: url.href, headers });
  }

  send(data: string | Uint8Array): void {
    if (this.readyState === OPEN) this.machine.network.host.send({ type: 'ws.send', id: this.id, data });
  }

  close(code?: number, reason = ''): void {
    if (this.readyState === CLOSING || this.readyState === CLOSED) return;
    const { network, loop } = this.machine;
    const opening = this.readyState === CONNECTING;
    this.readyState = CLOSING;
    network.host.send({ type: 'ws.close', id: this.id, code: code ?? null, reason });
    if (!opening) return;
    network.end(this.id);
    loop.nextTick(() => this.fail());
  }

  private receive(event: Inbound): void {
    switch (event.type) {
      case 'ws.opened':
        this.readyState = OPEN;
        return this.events.opened();
      case 'ws.frame':
        return this.events.frame(event.data);
      case 'ws.ping':
        return this.events.ping();
      case 'ws.error':
        return this.fail(event);
      case 'ws.closed':
        return this.finish(event.code, event.reason);
    }
  }

  private fail(refusal?: Refusal): void {
    this.readyState = CLOSED;
    this.events.failed(refusal);
    this.finish(1006, '');
  }

  private finish(code: number, reason: string): void {
    this.readyState = CLOSED;
    this.machine.network.end(this.id);
    this.events.closed(code, reason);
  }
}
