import { decodeFrame, type WireMessage } from '../wire.js';
import { MockError } from '../link.js';
import type { MockConnection, MockEvent } from './mock-connection.js';

export interface MockWebSocketHandlers {
  /** Without it, an attempt waits for the test to answer it. */
  onConnectionAttempt?: (connection: MockConnection) => void;
  onMessageFromClient?: (message: WireMessage, connection: MockConnection) => void;
  onTextDataFrame?: (text: string) => void;
  onBinaryDataFrame?: (bytes: Uint8Array) => void;
}

/** Stands in for the realtime service. It says nothing unless the test tells it to. */
export class MockWebSocket {
  readonly events: MockEvent[] = [];
  readonly connections: MockConnection[] = [];
  private speaking: MockConnection | undefined;

  constructor(readonly handlers: MockWebSocketHandlers = {}) {}

  /** Inside a handler, the connection that it is handling; otherwise the newest that is open or may yet open. */
  get activeConnection(): MockConnection | undefined {
    return (
      this.speaking ??
      this.connections.findLast(({ state }) => state === 'open') ??
      this.connections.findLast(({ state }) => state === 'pending')
    );
  }

  reset(): void {
    this.events.length = this.connections.length = 0;
  }

  /** @internal */
  attempted(connection: MockConnection): void {
    this.connections.push(connection);
    this.handling(connection, () => this.handlers.onConnectionAttempt?.(connection));
  }

  /** @internal */
  received(connection: MockConnection, data: string | Uint8Array): void {
    let message: WireMessage;
    try {
      message = decodeFrame(data, connection.format);
    } catch (error) {
      throw new MockError(`the SDK sent a frame that cannot be decoded: ${(error as Error).message}`);
    }
    connection.record({ type: 'MESSAGE_FROM_CLIENT', message });
    this.handling(connection, () => {
      if (typeof data === 'string') this.handlers.onTextDataFrame?.(data);
      else this.handlers.onBinaryDataFrame?.(data);
      this.handlers.onMessageFromClient?.(message, connection);
    });
  }

  private handling(connection: MockConnection, handler: () => void): void {
    this.speaking = connection;
    try {
      handler();
    } finally {
      this.speaking = undefined;
    }
  }
}
