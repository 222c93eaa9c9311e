import { inspect } from 'node:util';
import FakeTimers from '@sinonjs/fake-timers';
import type { Host } from '../../../runner/sdk/index.js';
import { stackOf } from '../faults.js';

type Job = (...args: unknown[]) => void;

/** One SDK instance's timers and `nextTick` queue, on a virtual clock, run a turn at a time. */
export class EventLoop {
  /** The loop that ran last, which is the one to blame for a rejection that nobody handled. */
  static running: EventLoop | undefined;

  readonly clock = FakeTimers.createClock();
  /** Told of work that is ready at once, for a caller that does not step the loop after every call. */
  onWork: () => void = () => {};
  private ticks: (() => void)[] = [];
  private readonly due = new Map<unknown, number>();
  private outside: Promise<() => void>[] = [];
  private host: Host | undefined;

  /** @param crashes Whether an exception that nothing catches ends a program on this platform. */
  constructor(private readonly crashes = true) {}

  /** Drops every tick and timer, which leaves the clients of an earlier test with no way to run again. */
  restart(host: Host, now: number): void {
    this.host = host;
    this.drop();
    this.clock.now = now;
  }

  drop(): void {
    const { now } = this.clock;
    this.ticks = [];
    this.outside = [];
    this.due.clear();
    this.clock.reset();
    this.clock.now = now;
  }

  /** Work on another thread. It takes no time on the clock, and ends in a turn of its own, in the order it began. */
  waitFor<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.outside.push(
        work.then(
          (result) => () => resolve(result),
          (error: unknown) => () => reject(error),
        ),
      );
      this.onWork();
    });
  }

  readonly nextTick = (job: Job, ...args: unknown[]): void => {
    this.ticks.push(() => job(...args));
    this.onWork();
  };

  readonly setTimeout = (job: Job, delay?: number, ...args: unknown[]): unknown => {
    // Node runs a timer whose delay is not a 32-bit number as soon as it can.
    const wait = delay !== undefined && delay >= 1 && delay < 2 ** 31 ? Math.trunc(delay) : 0;
    const timer: unknown = this.clock.setTimeout(() => {
      this.due.delete(timer);
      this.guard(() => job(...args));
    }, wait);
    this.due.set(timer, this.clock.now + wait);
    if (wait === 0) this.onWork();
    return timer;
  };

  readonly setInterval = (job: Job, delay?: number, ...args: unknown[]): unknown => {
    const wait = Math.max(1, Math.trunc(delay ?? 1) || 1);
    const timer: unknown = this.clock.setInterval(() => {
      this.due.set(timer, this.clock.now + wait);
      this.guard(() => job(...args));
    }, wait);
    this.due.set(timer, this.clock.now + wait);
    return timer;
  };

  readonly clearTimer = (timer: unknown): void => {
    if (this.due.delete(timer)) this.clock.clearTimeout(timer as Parameters<FakeTimers.Clock['clearTimeout']>[0]);
  };

  /** Runs SDK code that nothing of the SDK's would catch an exception from. */
  guard(job: () => void): void {
    try {
      job();
    } catch (error) {
      this.escaped(error, this.crashes);
    }
  }

  escaped(error: unknown, fatal: boolean): void {
    this.host?.uncaught(
      error instanceof Error ? `${error.name}: ${error.message}` : inspect(error),
      fatal,
      stackOf(error),
    );
  }

  /** Runs the queued ticks, or else one timer that is due, and then every promise job. True if there was one. */
  async turn(): Promise<boolean> {
    if (this.ticks.length === 0 && this.outside.length > 0) this.ticks.push(await this.outside.shift()!);
    EventLoop.running = this;
    const ticks = this.ticks;
    this.ticks = [];
    for (const tick of ticks) this.guard(tick);
    await new Promise(setImmediate);
    if (ticks.length > 0 || this.ticks.length > 0 || this.outside.length > 0) return true;
    return this.untilNextTimer() <= 0;
  }

  fireDueTimer(): void {
    if (this.ticks.length + this.outside.length === 0 && this.untilNextTimer() <= 0) this.clock.next();
  }

  advance(ms: number): number {
    const moved = Math.max(0, Math.min(ms, this.untilNextTimer()));
    this.clock.now += moved;
    return moved;
  }

  private untilNextTimer(): number {
    let soonest = Infinity;
    for (const at of this.due.values()) soonest = Math.min(soonest, at);
    return soonest - this.clock.now;
  }
}
