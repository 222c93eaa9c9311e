import type { HttpReply, HttpRequest, Inbound, Outbound, Session } from '../../sdk/index.js';
import { type Link, Trace } from '../../network/index.js';
import { Repeats } from './repeats.js';

export class NeverSettles extends Error {
  override readonly name = 'NeverSettles';
}

export interface Network {
  send(event: Outbound): void;
  fetchNow(request: HttpRequest): HttpReply;
}

/**
 * One test's SDK, network and clock. Nothing in it happens by itself: the test's statements decide when it runs,
 * one step at a time and always in the same order.
 */
export class World implements Link {
  readonly trace = new Trace();
  readonly repeats = new Repeats();
  session!: Session;
  network!: Network;
  /** Grows whenever the SDK may have done something. */
  turns = 0;
  private time: number;
  private sdkIdle = true;
  private readonly outbound: Outbound[] = [];
  private readonly inbound: Inbound[] = [];
  private timers: { at: number; job: () => void }[] = [];
  private wakeUp: (() => void) | undefined;

  constructor(readonly start: number) {
    this.time = start;
  }

  now(): number {
    return this.time;
  }

  note(text: string): void {
    this.trace.add(this.time - this.start, 'note', text);
  }

  send(event: Outbound): void {
    this.trace.add(this.time - this.start, 'out', event);
    this.outbound.push(event);
  }

  fetchNow(request: HttpRequest): HttpReply {
    this.trace.add(this.time - this.start, 'out', request);
    const reply = this.network.fetchNow(request);
    this.trace.add(this.time - this.start, 'in', reply);
    return reply;
  }

  deliver(event: Inbound): void {
    this.inbound.push(event);
    this.wakeUp?.();
  }

  /** Jobs that fall due together run in the order that they were set. */
  after(ms: number, job: () => void): void {
    const at = this.time + Math.max(0, ms);
    this.timers.splice(this.timers.findLastIndex((timer) => timer.at <= at) + 1, 0, { at, job });
    this.wakeUp?.();
  }

  /** The SDK was called, so it may have work to do. */
  touch(): void {
    this.sdkIdle = false;
    this.turns++;
  }

  get settled(): boolean {
    return this.sdkIdle && this.outbound.length === 0 && this.inbound.length === 0 && !this.timerDue;
  }

  private get timerDue(): boolean {
    return (this.timers[0]?.at ?? Infinity) <= this.time;
  }

  /**
   * Does the one next thing: the SDK's own work first, then what it sent, then the runner's jobs, and last what is
   * on its way to the SDK. False when there was nothing to do.
   */
  async step(deliveries = true): Promise<boolean> {
    if (!this.sdkIdle) {
      // A callback may call the SDK during the step, and so undo the idleness that the step reports.
      this.sdkIdle = true;
      if (!(await this.session.step())) this.sdkIdle = false;
      this.turns++;
      return true;
    }
    const sent = this.outbound.shift();
    if (sent?.type === 'http.request') this.countRepeats(`${sent.method} ${sent.url.split('?')[0]}`);
    if (sent) this.network.send(sent);
    else if (this.timerDue) this.timers.shift()?.job();
    else return deliveries && this.deliverNext();
    return true;
  }

  /** Moves the clock towards `until`, stopping at the first timer of the SDK or the runner. */
  advance(until: number): void {
    const target = Math.min(until, this.timers[0]?.at ?? Infinity);
    if (target <= this.time) return;
    const wanted = target - this.time;
    const moved = this.session.advance(wanted);
    this.time = moved >= wanted ? target : this.time + moved;
    this.touch();
  }

  /** Waits on the wall clock, for `ms` at most, until there is something to do. */
  async sleep(ms: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wakeUp = resolve;
      timer = setTimeout(resolve, ms);
    });
    clearTimeout(timer);
    this.wakeUp = undefined;
  }

  private countRepeats(request: string): void {
    if (this.repeats.isEndless(request, this.time))
      throw new NeverSettles(`the SDK repeats a request without end: ${request}`);
  }

  private deliverNext(): boolean {
    const event = this.inbound.shift();
    if (!event) return false;
    this.trace.add(this.time - this.start, 'in', event);
    this.session.deliver(event);
    this.touch();
    return true;
  }
}
