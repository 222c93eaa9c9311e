import type { Random } from '../../../runner/support/index.js';
import type { EventLoop } from './event-loop.js';
import type { Gaps } from './gaps.js';
import type { Network } from './network.js';

/** What the stand-ins of every platform are made from. All of it is under the runner's control. */
export interface Machine {
  loop: EventLoop;
  network: Network;
  gaps: Gaps;
  random: Random;
}

/** What one instance of the SDK sees in place of the process's own globals and modules. Nothing global is patched. */
export interface Surroundings {
  globals: Record<string, unknown>;
  modules: Record<string, unknown>;
  /** Forgets what an earlier test left. */
  reset?(): void;
  /** Leaves the page and opens it again, on a platform that has one. */
  reload?(): Promise<void>;
}

/** An object that reads like `base`, apart from the changes. A getter of `base` still has it as its `this`. */
export function overlay(base: object, changes: Record<string, unknown>): Record<string, unknown> {
  const inherited = new Proxy(Object.create(base), { get: (_, name) => Reflect.get(base, name) });
  return Object.create(inherited, Object.getOwnPropertyDescriptors(changes));
}

const quiet = (): void => {};

export function commonGlobals(machine: Machine): Record<string, unknown> {
  const { loop } = machine;
  return {
    setTimeout: loop.setTimeout,
    setInterval: loop.setInterval,
    clearTimeout: loop.clearTimer,
    clearInterval: loop.clearTimer,
    queueMicrotask: (job: () => void) => queueMicrotask(() => loop.guard(job)),
    Date: loop.clock.Date,
    performance: { now: () => loop.clock.now },
    Math: Object.create(Math, { random: { value: () => machine.random.fraction() } }),
    console: overlay(console, { log: quiet, warn: quiet, error: quiet }),
  };
}
