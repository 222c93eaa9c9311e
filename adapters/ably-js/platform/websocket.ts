import { EventEmitter } from 'node:events';
import type { Inbound } from '../../../runner/sdk/index.js';
import type { EventLoop } from './event-loop.js';
import { systemError, type Network } from './network.js';

const [CONNECTING, OPEN, CLOSING, CLOSED] = [0, 1, 2, 3];

type Handler = ((event: object) => void) | null;

/** Stands in for the client of `ws`, the library below the SDK's own WebSocket transport. */
class Socket extends EventEmitter {
  readyState = CONNECTING;
  onopen: Handler = null;
  onmessage: Handler = null;
  onerror: Handler = null;
  onclose: Handler = null;
  private readonly id: number;
  private readonly address: URL;

  constructor(
    readonly url: string,
    private readonly network: Network,
    private readonly loop: EventLoop,
  ) {
    super();
    this.address = new URL(url);
    this.id = network.open((event) => loop.guard(() => this.receive(event)));
    network.host.send({ type: 'ws.open', id: this.id, url: this.address.href, headers: {} });
  }

  send(data: string | Uint8Array): void {
    if (this.readyState === CONNECTING) throw new Error('WebSocket is not open: readyState 0 (CONNECTING)');
    if (this.readyState !== OPEN) return;
    this.network.host.send({ type: 'ws.send', id: this.id, data: typeof data === 'string' ? data : Buffer.from(data) });
  }

  close(code?: number, reason = ''): void {
    if (this.readyState === CLOSING || this.readyState === CLOSED) return;
    const opening = this.readyState === CONNECTING;
    this.readyState = CLOSING;
    this.network.host.send({ type: 'ws.close', id: this.id, code: code ?? null, reason });
    if (!opening) return;
    this.network.end(this.id);
    this.loop.nextTick(() => this.fail(new Error('WebSocket was closed before the connection was established')));
  }

  private receive(event: Inbound): void {
    switch (event.type) {
      case 'ws.opened':
        this.readyState = OPEN;
        return this.onopen?.({});
      case 'ws.frame':
        return this.onmessage?.({ data: typeof event.data === 'string' ? event.data : Buffer.from(event.data) });
      case 'ws.ping':
        return void this.emit('ping');
      case 'ws.error':
        return this.fail(
          event.status
            ? new Error(`Unexpected server response: ${event.status}`)
            : systemError(event.fault, this.address),
        );
      case 'ws.closed':
        return this.finish(event.code, event.reason);
    }
  }

  private fail(error: Error): void {
    this.onerror?.({ error, message: error.message });
    this.finish(1006, '');
  }

  private finish(code: number, reason: string): void {
    this.readyState = CLOSED;
    this.network.end(this.id);
    this.onclose?.({ code, reason, wasClean: code !== 1006 });
  }
}

export function createWebSocket(network: Network, loop: EventLoop): unknown {
  return function WebSocket(url: string): Socket {
    return new Socket(url, network, loop);
  };
}
