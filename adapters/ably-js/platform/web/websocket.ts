import { arrayBufferOf, bytesOf } from '../bytes.js';
import { readyStates, Socket } from '../socket.js';
import type { Machine } from '../surroundings.js';
import { Target } from './target.js';

/** Stands in for the web's WebSocket, which shows neither ping frames nor the reason for a failure. */
export function createWebSocket(machine: Machine): unknown {
  const { loop, gaps } = machine;

  class WebSocket extends Target {
    readonly url: string;
    binaryType = 'blob';
    readonly #socket: Socket;

    constructor(address: string | URL, protocols: string | string[] = []) {
      super(loop);
      if (protocols.length > 0) gaps.found('WebSocket', 'subprotocols');
      if (!URL.canParse(String(address))) throw new DOMException(`The URL '${address}' is invalid.`, 'SyntaxError');
      const url = new URL(address);
      this.url = url.href;
      this.#socket = new Socket(
        machine,
        url,
        {},
        {
          opened: () => this.fire('open'),
          frame: (data) => this.#receive(data),
          ping: () => {},
          failed: () => this.fire('error'),
          closed: (code, reason) => this.fire('close', { code, reason, wasClean: code !== 1006 }),
        },
      );
    }

    get readyState(): number {
      return this.#socket.readyState;
    }

    send(data: unknown): void {
      if (this.readyState === readyStates.CONNECTING)
        throw new DOMException('Still in CONNECTING state.', 'InvalidStateError');
      this.#socket.send(bytesOf(data) ?? String(data));
    }

    close(code?: number, reason?: string): void {
      if (code !== undefined && code !== 1000 && !(code >= 3000 && code < 5000))
        throw new DOMException('The close code must be either 1000, or between 3000 and 4999.', 'InvalidAccessError');
      this.#socket.close(code, reason);
    }

    #receive(frame: string | Uint8Array): void {
      if (this.readyState !== readyStates.OPEN) return;
      if (typeof frame === 'string') return this.fire('message', { data: frame });
      if (this.binaryType !== 'arraybuffer') gaps.found('WebSocket', 'frames as a Blob');
      this.fire('message', { data: arrayBufferOf(frame) });
    }
  }

  Object.assign(WebSocket.prototype, readyStates);
  gaps.mark(WebSocket.prototype, 'WebSocket', 'bufferedAmount protocol extensions');
  return Object.assign(WebSocket, readyStates);
}
