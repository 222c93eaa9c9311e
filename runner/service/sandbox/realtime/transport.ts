import type { Timings } from '../limits.js';
import { type EncodedFrame, Outbox, type Outboxes } from '../memory/outbox.js';
import { encode } from '../wire/codec.js';
import { Action } from '../wire/constants.js';
import type { Dialect } from '../wire/dialect.js';

export interface TransportSettings {
  query: URLSearchParams;
  secure: boolean;
  timings: Timings;
  outboxes: Outboxes;
}

/** The way to one client, with the settings from its URL: a WebSocket, or a series of Comet requests. */
export abstract class Transport {
  readonly query: URLSearchParams;
  readonly secure: boolean;
  readonly echo: boolean;
  readonly dialect: Dialect;
  /** Hears that the client can no longer be reached this way. */
  onLost = (): void => {};
  protected readonly outbox: Outbox;
  /** While it is `ending`, the last frames wait for the client to read them. */
  protected state: 'open' | 'ending' | 'gone' = 'open';
  private readonly idleTimer: NodeJS.Timeout;
  private lastCall: NodeJS.Timeout | undefined;

  constructor(protected readonly settings: TransportSettings) {
    const { query, secure, timings, outboxes } = settings;
    this.query = query;
    this.secure = secure;
    this.echo = query.get('echo') !== 'false';
    // The version is set once it has been checked; until then only an ERROR is sent, which all versions read.
    this.dialect = { format: query.get('format') === 'msgpack' ? 'msgpack' : 'json', version: 0 };
    this.outbox = new Outbox(outboxes, () => this.drop());
    this.idleTimer = setInterval(() => this.beat(), timings.maxIdleInterval).unref();
  }

  get open(): boolean {
    return this.state === 'open';
  }

  send(frame: object): void {
    this.write(encode(frame, this.dialect.format));
  }

  /** Sends an ACK or a NACK. */
  acknowledge(frame: object): void {
    this.send(frame);
  }

  write(frame: EncodedFrame): void {
    if (!this.open) return;
    this.outbox.push(frame);
    this.flush();
  }

  end(lastFrame: object): void {
    if (!this.open) return;
    this.outbox.push(encode(lastFrame, this.dialect.format));
    this.state = 'ending';
    this.lastCall = setTimeout(() => this.drop(), this.settings.timings.lastFrames).unref();
    this.flush();
  }

  /** Ends the transport at once, with whatever is unread. The client can resume. */
  drop(): void {
    if (this.state === 'gone') return;
    this.state = 'gone';
    clearInterval(this.idleTimer);
    clearTimeout(this.lastCall);
    this.outbox.take(Infinity);
    this.release();
    this.onLost();
  }

  protected beat(): void {
    this.send({ action: Action.HEARTBEAT });
  }

  protected postponeBeat(): void {
    this.idleTimer.refresh();
  }

  /** Hands the client as much of the outbox as it can take. */
  protected abstract flush(): void;

  protected abstract release(): void;
}
