import type { Origin } from './origin.js';
import type { Stop, Thrown } from '../stop.js';
import type { Value } from './value.js';

export type Ending = { value: Value } | { problem: Thrown | Stop };

export class Future {
  ending: Ending | undefined;
  /** The longest that anyone waits for it, in milliseconds, if it has a limit of its own. */
  limit: number | undefined;
  /** Whether the spec has waited for it. */
  awaited = false;
  /** Of a future that the spec ends: where its result came from. */
  origin: Origin;
  private readonly listeners: (() => void)[] = [];

  /** @param what Completes "waited for …". */
  constructor(readonly what: string) {}

  end(ending: Ending): this {
    if (this.ending) return this;
    this.ending = ending;
    for (const listener of this.listeners) listener();
    return this;
  }

  whenEnded(listener: () => void): void {
    if (this.ending) listener();
    else this.listeners.push(listener);
  }
}
