import { setImmediate as nextTurn } from 'node:timers/promises';
import { NeverSettles, type World } from './world.js';

/** An SDK that takes more steps than this without the clock moving is in a loop. */
const mostStepsAtOnce = 3000;

/** How often the SDK's clock catches up with the wall clock, in the tiers that use it. */
const wallTickMs = 20;
/**
 * A tick blocks the worker while it waits for a driver. Where that is slow, ticks are spaced out by this factor, up to
 * the limit, so that the ticks of many waiting tests do not starve the sockets of all.
 */
const slowTick = { spacing: 100, limitMs: 400 };
/** Reads from a driver block the worker too, so a test that makes thousands lets the others' sockets in this often. */
const longestTurnMs = 50;

/** Decides when a world runs and when its clock moves. docs/reference/language.md gives the rules. */
export class Pacer {
  /** After `enable_fake_timers()`, only the test moves the clock. */
  frozen = false;
  /** Whether a wait has let time pass. */
  waited = false;
  /** What happens only if a wait would otherwise stall. It says whether it did anything. */
  lastResort: () => boolean = () => false;
  private steps = 0;
  private stepsSince: number;
  /** A running mean of the real time that moving the SDK's clock takes. */
  private tickCostMs = 0;
  private turnBegan = Date.now();

  constructor(
    private readonly world: World,
    readonly wallClock: boolean,
    /** Called after every step, to end the test if a handler has failed. */
    private readonly afterStep: () => void,
  ) {
    this.stepsSince = world.now();
  }

  now(): number {
    return this.wallClock ? Date.now() : this.world.now();
  }

  get settled(): boolean {
    return this.world.settled && this.world.now() >= this.now();
  }

  /** Runs until nothing is left or `enough` says so. True in the second case. */
  async settle(enough: () => boolean = () => false, deliveries = true): Promise<boolean> {
    if (this.wallClock && this.now() - this.turnBegan > longestTurnMs) {
      await nextTurn();
      this.turnBegan = this.now();
    }
    const present = this.now();
    while (!enough()) {
      // The wall clock's time passes before anything is delivered, so that the SDK sees when it arrived.
      if (this.world.now() < present && !(await this.step(false))) this.catchUp(present);
      else if (this.world.now() >= present && !(await this.step(deliveries))) return false;
    }
    return true;
  }

  /** Lets time pass, in a settled world, until something may have changed. False when nothing can by `deadline`. */
  async pass(deadline: number): Promise<boolean> {
    if (this.lastResort()) return true;
    if (this.frozen || this.now() >= deadline) return false;
    this.waited = true;
    await this.move(deadline);
    return true;
  }

  /** Runs until `done`, letting time pass if it has to. False when it never will be by `deadline`. */
  async until(done: () => boolean, deadline: number): Promise<boolean> {
    while (!(await this.settle(done))) {
      if (!(await this.pass(deadline))) return false;
    }
    return true;
  }

  /** Moves the clock by `ms`, frozen or not, running each timer in order with all that it causes. */
  async advance(ms: number): Promise<void> {
    const deadline = this.now() + ms;
    await this.settle();
    while (this.now() < deadline) {
      await this.move(deadline);
      await this.settle();
    }
  }

  private async move(deadline: number): Promise<void> {
    if (!this.wallClock) return this.world.advance(deadline);
    const tickMs = Math.max(wallTickMs, Math.min(this.tickCostMs * slowTick.spacing, slowTick.limitMs));
    await this.world.sleep(Math.min(tickMs, deadline - this.now()));
  }

  private catchUp(present: number): void {
    const began = this.now();
    this.world.advance(present);
    this.tickCostMs += (this.now() - began - this.tickCostMs) / 4;
  }

  private async step(deliveries: boolean): Promise<boolean> {
    if (this.world.now() !== this.stepsSince) [this.steps, this.stepsSince] = [0, this.world.now()];
    if (++this.steps > mostStepsAtOnce) {
      throw new NeverSettles(
        `the SDK never settles: it was still busy after ${mostStepsAtOnce} steps with no time passing`,
      );
    }
    const worked = await this.world.step(deliveries);
    if (!worked) this.steps = 0;
    this.afterStep();
    return worked;
  }
}
