import type { ServerResponse } from 'node:http';
import { limits } from '../limits.js';
import { Transport, type TransportSettings } from '../realtime/transport.js';

/** Frames go to whichever `connect` or `recv` request is waiting: one array a line, or one array and the end. */
export class CometTransport extends Transport {
  private reader: { response: ServerResponse; streaming: boolean } | undefined;
  private absence: NodeJS.Timeout | undefined;
  private flushing = false;
  /** Where the acknowledgements go that answer a `send` request. */
  answers: object[] = [];

  constructor(
    settings: TransportSettings,
    private readonly onRelease: () => void,
  ) {
    super(settings);
  }

  override acknowledge(frame: object): void {
    this.answers.push(frame);
  }

  /** Takes the place of any request that is still waiting. */
  read(response: ServerResponse, stream = this.query.get('stream')): void {
    this.dismissReader();
    clearTimeout(this.absence);
    const reader = { response, streaming: stream !== 'false' };
    this.reader = reader;
    if (response.destroyed) return this.dismissReader();
    response.on('drain', () => this.flush()).on('close', () => this.reader === reader && this.dismissReader());
    if (reader.streaming) response.writeHead(200, { 'Content-Type': 'application/json' }).flushHeaders();
    this.flush();
  }

  /** The frames of one turn of the event loop go out as one array. */
  protected flush(): void {
    if (this.flushing) return;
    this.flushing = true;
    process.nextTick(() => {
      this.flushing = false;
      this.writeOut();
    });
  }

  protected release(): void {
    this.dismissReader();
    clearTimeout(this.absence);
    this.onRelease();
  }

  writeOut(): void {
    while (this.reader && !this.outbox.empty && !this.reader.response.writableNeedDrain) {
      const { response, streaming } = this.reader;
      const line = asLine(this.outbox.take(streaming ? limits.writeSize : limits.frameSize) as string[]);
      this.postponeBeat();
      if (!streaming) response.writeHead(200, { 'Content-Type': 'application/json', 'Content-Length': line.length });
      response.write(line);
      if (!streaming) this.dismissReader();
    }
    if (this.state === 'ending' && this.outbox.empty) this.drop();
  }

  private dismissReader(): void {
    const response = this.reader?.response;
    if (!response) return;
    this.reader = undefined;
    if (!response.headersSent) response.writeHead(204);
    response.end();
    this.absence = setTimeout(() => this.drop(), this.settings.timings.cometAbsence).unref();
  }
}

/** In ASCII, since ably-js decodes each chunk of a stream by itself and would break a character that spans two. */
function asLine(frames: string[]): Buffer {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return Buffer.from(`[${frames.join(',').replace(/[\u0080-\uffff]/g, escape)}]\n`);
}
