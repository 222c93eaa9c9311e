import { EventEmitter } from 'node:events';
import { arrayBufferOf, bytesOf } from '../bytes.js';
import { lowerCased } from '../exchange.js';
import { readyStates, type Refusal, Socket } from '../socket.js';
import type { Machine } from '../surroundings.js';
import { systemError } from './system-error.js';

type Handler = ((event: object) => void) | null;
type Options = { headers?: Record<string, unknown> };

/** The others change nothing that the runner can see. */
const knownOptions = 'headers agent perMessageDeflate skipUTF8Validation';

function errorFor(refusal: Refusal | undefined, url: URL): Error {
  if (!refusal) return new Error('WebSocket was closed before the connection was established');
  return refusal.status ? new Error(`Unexpected server response: ${refusal.status}`) : systemError(refusal.fault, url);
}

/** Stands in for the client of `ws` 8, the library below the SDK's own WebSocket transport. */
export function createWs(machine: Machine): unknown {
  const { gaps, loop } = machine;

  class WebSocket extends EventEmitter {
    readonly url: string;
    binaryType = 'nodebuffer';
    onopen: Handler = null;
    onmessage: Handler = null;
    onerror: Handler = null;
    onclose: Handler = null;
    readonly #socket: Socket;

    constructor(address: string | URL, protocols?: string | string[] | Options, third?: Options) {
      super();
      const named = typeof protocols === 'string' || Array.isArray(protocols);
      if (named && protocols.length > 0) gaps.found('ws', 'subprotocols');
      const options = named ? third : (protocols ?? third);
      gaps.only(options, 'ws', knownOptions);
      const url = new URL(address);
      this.url = url.href;
      this.#socket = new Socket(machine, url, lowerCased(options?.headers ?? {}), {
        opened: () => {
          this.onopen?.({ type: 'open', target: this });
          this.emit('open');
        },
        frame: (data) => this.#receive(data),
        ping: () => void this.emit('ping', Buffer.alloc(0)),
        failed: (refusal) => {
          const error = errorFor(refusal, url);
          this.onerror?.({ type: 'error', target: this, error, message: error.message });
          if (!this.onerror || this.listenerCount('error') > 0) this.emit('error', error);
        },
        closed: (code, reason) => {
          this.onclose?.({ type: 'close', target: this, code, reason, wasClean: code !== 1006 });
          this.emit('close', code, Buffer.from(reason));
        },
      });
    }

    get readyState(): number {
      return this.#socket.readyState;
    }

    send(data: unknown, done?: (error?: Error) => void): void {
      if (this.readyState === readyStates.CONNECTING)
        throw new Error('WebSocket is not open: readyState 0 (CONNECTING)');
      if (done !== undefined && typeof done !== 'function') gaps.found('ws', 'options for send');
      const open = this.readyState === readyStates.OPEN;
      this.#socket.send(bytesOf(data) ?? String(data));
      if (done) loop.nextTick(() => done(open ? undefined : new Error('WebSocket is not open')));
    }

    close(code?: number, reason?: string): void {
      this.#socket.close(code, reason);
    }

    #receive(frame: string | Uint8Array): void {
      const binary = typeof frame !== 'string';
      const bytes = binary && this.binaryType === 'arraybuffer' ? arrayBufferOf(frame) : Buffer.from(frame);
      this.onmessage?.({ type: 'message', target: this, data: binary ? bytes : frame });
      this.emit('message', bytes, binary);
    }
  }

  Object.assign(WebSocket.prototype, readyStates);
  gaps.mark(
    WebSocket.prototype,
    'ws',
    'addEventListener removeEventListener ping pong terminate pause resume bufferedAmount',
  );
  return Object.assign(WebSocket, readyStates, { WebSocket });
}
