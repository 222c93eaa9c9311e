import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { Apps } from '../apps/apps.js';
import { limits } from '../limits.js';
import { decode } from '../wire/codec.js';
import { Inbox } from './inbox.js';
import { Transport, type TransportSettings } from './transport.js';

class WebSocketTransport extends Transport {
  constructor(
    settings: TransportSettings,
    private readonly socket: WebSocket,
    /** The TCP or TLS socket beneath. */
    private readonly stream: Duplex,
  ) {
    super(settings);
    stream.on('drain', () => this.flush());
    socket.once('close', () => this.drop());
  }

  /** RTN23b. */
  protected override beat(): void {
    if ((this.query.get('heartbeats') ?? 'false') === 'false') this.socket.ping();
    else super.beat();
  }

  protected flush(): void {
    const { socket, stream, outbox } = this;
    if (socket.readyState !== socket.OPEN) return;
    // The frames of one turn of the event loop go out in one system call.
    if (!outbox.empty && !stream.writableCorked) {
      stream.cork();
      process.nextTick(() => stream.uncork());
      this.postponeBeat();
    }
    while (!outbox.empty && !(stream.writableNeedDrain && stream.writableLength >= limits.writeSize)) {
      for (const frame of outbox.take(limits.writeSize)) socket.send(frame);
    }
    if (this.state === 'ending' && outbox.empty) socket.close(1000);
  }

  protected release(): void {
    this.socket.terminate();
  }
}

/** Serves one WebSocket. */
export function accept(apps: Apps, socket: WebSocket, stream: Duplex, settings: TransportSettings): void {
  const transport = new WebSocketTransport(settings, socket, stream);
  const inbox = new Inbox(apps, transport);
  socket.on('message', (bytes: Buffer) => {
    const handled = inbox.receive(() => decode(bytes, transport.dialect.format, 'protocol'));
    if (!apps.memory.outboxes.full || socket.isPaused) return;
    socket.pause();
    void handled.then(() => socket.resume());
  });
  // An oversized or invalid WebSocket frame: ws has already sent the close code that says so.
  socket.on('error', () => inbox.abandon());
}
