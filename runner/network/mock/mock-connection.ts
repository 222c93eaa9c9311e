import { actionName, connectionFormat, encodeWire, type Format, type WireMessage } from '../wire.js';
import type { NetworkFault } from '../../sdk/index.js';
import { MockError, type Link } from '../link.js';

export type MockEvent = { timestamp: number; connection: MockConnection } & MockEventDetail;

export type MockEventDetail =
  | { type: 'CONNECTION_ATTEMPT' | 'CONNECTION_SUCCESS' | 'CONNECTION_FAILURE' | 'PING_FRAME' | 'SERVER_DISCONNECT' }
  | { type: 'MESSAGE_FROM_CLIENT' | 'MESSAGE_TO_CLIENT'; message: WireMessage }
  | { type: 'CLIENT_CLOSE'; code: number | null; reason: string };

/** The server's end of one WebSocket, from the SDK's attempt until it closes. */
export class MockConnection {
  /** `silent` is an attempt that the test has chosen never to answer. */
  state: 'pending' | 'silent' | 'open' | 'closed' = 'pending';
  /** Chosen by the SDK, in the URL. */
  readonly format: Format;
  readonly timestamp: number;

  constructor(
    private readonly id: number,
    readonly url: URL,
    private readonly link: Link,
    private readonly events: MockEvent[],
  ) {
    this.format = connectionFormat(url.href);
    this.timestamp = link.now();
    this.record({ type: 'CONNECTION_ATTEMPT' });
  }

  /** Whether the SDK has sent CLOSE on this connection. */
  get closeRequested(): boolean {
    return this.events.some(
      (event) =>
        event.connection === this && event.type === 'MESSAGE_FROM_CLIENT' && actionName(event.message) === 'CLOSE',
    );
  }

  respondWithSuccess(first?: WireMessage): void {
    this.requireOpen();
    if (first) this.sendToClient(first);
  }

  respondWithRefused(): void {
    this.refuse('refused');
  }

  respondWithDnsError(): void {
    this.refuse('dns');
  }

  /** Never answers, so that the SDK's own time limit is what ends the attempt. */
  respondWithTimeout(): void {
    this.state = 'silent';
    this.record({ type: 'CONNECTION_FAILURE' });
  }

  sendToClient(message: WireMessage): void {
    this.requireOpen();
    this.record({ type: 'MESSAGE_TO_CLIENT', message });
    this.link.deliver({ type: 'ws.frame', id: this.id, data: encodeWire(message, this.format) });
  }

  sendToClientAndClose(message: WireMessage): void {
    this.sendToClient(message);
    this.close();
  }

  sendPingFrame(): void {
    this.requireOpen();
    this.record({ type: 'PING_FRAME' });
    this.link.deliver({ type: 'ws.ping', id: this.id });
  }

  /** Drops the connection with no close frame. */
  simulateDisconnect(): void {
    this.close(1006);
  }

  close(code = 1000): void {
    this.requireOpen();
    this.state = 'closed';
    this.record({ type: 'SERVER_DISCONNECT' });
    this.link.deliver({ type: 'ws.closed', id: this.id, code, reason: '' });
  }

  /** @internal */
  closedByClient(code: number | null, reason: string): void {
    if (this.state === 'closed') return;
    this.state = 'closed';
    this.record({ type: 'CLIENT_CLOSE', code, reason });
    this.link.deliver({ type: 'ws.closed', id: this.id, code: code ?? 1005, reason });
  }

  /** @internal */
  record(detail: MockEventDetail): void {
    this.events.push({ timestamp: this.link.now(), connection: this, ...detail });
  }

  private refuse(fault: NetworkFault): void {
    if (this.state === 'open') throw new MockError('the connection is already open, so it cannot be refused');
    this.state = 'closed';
    this.record({ type: 'CONNECTION_FAILURE' });
    this.link.deliver({ type: 'ws.error', id: this.id, fault });
  }

  /** Speaking on a connection accepts it. */
  private requireOpen(): void {
    if (this.state === 'closed') throw new MockError('the connection is closed, so nothing can be sent on it');
    if (this.state === 'open') return;
    this.state = 'open';
    this.record({ type: 'CONNECTION_SUCCESS' });
    this.link.deliver({ type: 'ws.opened', id: this.id });
  }
}
