import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import { limits } from '../limits.js';
import { encode } from '../wire/codec.js';
import { Action } from '../wire/constants.js';
import type { Dialect } from '../wire/dialect.js';

/** One WebSocket, with the settings from its URL. */
export class Transport {
  readonly echo: boolean;
  readonly dialect: Dialect;
  private readonly idleTimer: NodeJS.Timeout;

  constructor(
    private readonly socket: WebSocket,
    /** The TCP socket beneath. */
    private readonly stream: Duplex,
    readonly query: URLSearchParams,
    maxIdleInterval: number,
  ) {
    this.echo = query.get('echo') !== 'false';
    // The version is set once it has been checked; until then only an ERROR is sent, which all versions read.
    this.dialect = { format: query.get('format') === 'msgpack' ? 'msgpack' : 'json', version: 0 };
    // RTN23b
    const beat =
      query.get('heartbeats') === 'true' ? () => this.send({ action: Action.HEARTBEAT }) : () => socket.ping();
    this.idleTimer = setInterval(beat, maxIdleInterval);
    socket.once('close', () => clearInterval(this.idleTimer));
  }

  get open(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  send(frame: object): void {
    this.write(encode(frame, this.dialect.format));
  }

  write(frame: string | Uint8Array): void {
    if (!this.open) return;
    // A client that has stopped reading is dropped. It can resume.
    if (this.socket.bufferedAmount > limits.unsentBytes) return this.socket.terminate();
    // The frames of one turn of the event loop go out in one system call.
    if (!this.stream.writableCorked) {
      this.stream.cork();
      process.nextTick(() => this.stream.uncork());
      this.idleTimer.refresh();
    }
    this.socket.send(frame);
  }

  end(lastFrame: object): void {
    this.send(lastFrame);
    this.socket.close(1000);
  }
}
