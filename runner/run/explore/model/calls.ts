import type { MockConnection } from '../../../network/index.js';
import type { Completion } from '../../../sdk/index.js';
import type { Plain } from '../walk/plain.js';
import { Timer } from './timer.js';

/** One call of the application's, from when it is made until it has ended. */
export class Call {
  completion: Completion | undefined;
  /** It was made in this moment. */
  fresh = true;
  /** It had ended before this moment. */
  over = false;
  /** What the server said to it in this moment, and whether it ever accepted it. */
  answer: 'ack' | 'nack' | undefined;
  accepted = false;
  /** The result that the server's answer gave. */
  result: Plain | undefined;
  timesSent = 0;
  /** It was made, or was waiting, while calls overlapped. */
  overlapped = false;
  /** It was still waiting after the connection had become SUSPENDED, CLOSING, CLOSED or FAILED. */
  outlived = false;
  /** It was waiting when a re-entry was refused, which makes its channel emit UPDATE. */
  metRefusal = false;
  /** It has broken an invariant, and is judged no further. */
  faulted = false;
  /** The state of its channel, or else of the connection, before the moment in which it was made. */
  madeWhile: string | null = null;
  /** Where it was last sent before this moment. */
  socket: MockConnection | undefined;
  /** The msgSerial that it was last sent with, and the connection that this counts on. */
  serial: { number: number; connection: string | null } | undefined;
  readonly timer = new Timer();
  /** For a publish: its messages. For presence: its one message. */
  messages: { name?: string; action?: string; clientId?: string; data: Plain }[] = [];
  /** For `presence.get`. */
  query: { waitForSync?: boolean; clientId?: string } = {};

  constructor(
    readonly kind: string,
    /** Its name in a found test. */
    readonly variable: string,
    readonly channel: string | undefined,
  ) {}

  get outcome(): string {
    return !this.completion ? 'pending' : this.completion.kind === 'value' ? 'succeeded' : 'failed';
  }
}
