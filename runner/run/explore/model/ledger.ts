import { isObject, type WireMessage } from '../../../network/index.js';
import { same } from '../walk/plain.js';
import type { Sent, Stage } from '../walk/stage.js';
import { wireForms } from '../walk/values.js';
import type { Call } from './calls.js';
import type { ConnectionModel } from './connection.js';

/** A MESSAGE or PRESENCE from the client. */
export interface Submission extends Sent {
  /** Its place among the moment's submissions. */
  index: number;
  items: WireMessage[];
  /** The call that each item came from. For an automatic re-entry, that is the call which first entered. */
  sources: (Call | undefined)[];
  /** The calls that await its answer. */
  calls: Call[];
  /** Undefined where the features spec leaves it open. */
  dueSerial: number | undefined;
  resent: boolean;
}

/** The server's account of what it has been sent and has still to answer. */
export class Ledger {
  readonly calls: Call[] = [];
  /** This moment's. */
  submissions: Submission[] = [];
  /** On the live socket, oldest first. */
  unanswered: Submission[] = [];
  /**
   * Presence was in flight when a connection was resumed. RTL3d2 then holds it back, and no clause says what becomes of
   * its msgSerial.
   */
  presenceHeld = false;
  /** An automatic re-entry was in flight when a socket was lost, so it may be sent again. */
  reentryLost = false;
  /** How the count of serials began, or last went on. */
  run = 'first';
  private nextSerial = 0;
  private nextAnswer = 0;

  constructor(private readonly stage: Stage) {}

  /** The oldest submissions, as far as their serials follow on from the last that was answered. */
  get answerable(): Submission[] {
    const gap = this.unanswered.findIndex(({ message }, at) => (message.msgSerial ?? 0) !== this.nextAnswer + at);
    return gap < 0 ? this.unanswered : this.unanswered.slice(0, gap);
  }

  answer(count: number): Submission[] {
    this.nextAnswer += count;
    return this.unanswered.splice(0, count);
  }

  connected(resumed: boolean, history: string): void {
    this.run = resumed ? 'resumed' : history === 'CONNECTED' ? 'not resumed' : `after ${history}`;
    const presence = this.unanswered.filter(({ action }) => action === 'PRESENCE');
    this.reentryLost ||= presence.some(({ calls, items }) => calls.length < items.length);
    this.presenceHeld = resumed && (this.presenceHeld || presence.length > 0);
    this.unanswered = [];
    if (!resumed) this.nextSerial = this.nextAnswer = 0;
    // What the client gave up on will not come again.
    else if (
      !this.calls.some((call) => !call.completion && call.serial?.number === this.nextAnswer) &&
      !this.presenceHeld
    ) {
      this.nextAnswer = this.nextSerial;
    }
  }

  absorb(connection: ConnectionModel): void {
    this.submissions = [];
    for (const sent of this.stage.seen.sent) {
      if (sent.action !== 'MESSAGE' && sent.action !== 'PRESENCE') continue;
      const list = sent.action === 'MESSAGE' ? sent.message.messages : sent.message.presence;
      const items = Array.isArray(list) ? list.filter(isObject) : [];
      const sources = items.map((item) => this.sourceOf(sent.action, item));
      const calls = [...new Set(sources)].filter((call): call is Call => call !== undefined && !call.accepted);
      const earlier = calls[0]?.serial?.connection === connection.id ? calls[0].serial.number : undefined;
      const open = this.presenceHeld && sent.action === 'PRESENCE';
      const number = Number(sent.message.msgSerial ?? 0);
      const submission = {
        ...sent,
        index: this.submissions.length,
        items,
        sources,
        calls,
        resent: earlier !== undefined,
      };
      this.submissions.push({ ...submission, dueSerial: open ? undefined : (earlier ?? this.nextSerial) });
      this.nextSerial = Math.max(this.nextSerial, number + 1);
      for (const call of calls) {
        call.timesSent++;
        call.serial = { number, connection: connection.id };
      }
    }
    this.unanswered.push(...this.submissions);
  }

  moveOn(): void {
    for (const { calls, socket } of this.submissions) for (const call of calls) call.socket = socket;
    for (const call of this.calls) {
      [call.fresh, call.over, call.answer, call.timesSent] = [false, call.completion !== undefined, undefined, 0];
    }
  }

  private sourceOf(action: string, item: WireMessage): Call | undefined {
    return this.calls.find(({ messages }) =>
      messages.some((message) =>
        action === 'MESSAGE'
          ? message.name !== undefined && message.name === item.name
          : message.action !== undefined && wireForms(message.data).some((form) => same(form, item.data)),
      ),
    );
  }
}
