import type { RunningTest } from './running-test.js';
import { fail } from './stop.js';
import type { Task } from './task.js';
import { Future } from './values/future.js';
import type { Value } from './values/value.js';

/** How long a future is waited for when the spec does not say. */
export const futureTimeoutMs = 60_000;

export function why(run: RunningTest, timeoutMs: number): string {
  return run.pacer.frozen ? 'nothing is left to run, and the clock is stopped' : `${timeoutMs}ms passed`;
}

/** A future's result; any other value as it is. */
export function* force(run: RunningTest, value: Value, atMostMs = futureTimeoutMs): Task<Value> {
  if (!(value instanceof Future)) return value;
  value.awaited = true;
  const timeoutMs = Math.min(atMostMs, value.limit ?? Infinity);
  if (!value.ending) {
    run.order.waiting();
    yield { kind: 'future', future: value, timeoutMs };
  }
  if (!value.ending) throw fail(`waited for ${value.what}, but ${why(run, timeoutMs)}`);
  run.provenance.add(value.origin);
  if ('problem' in value.ending) throw value.ending.problem;
  return value.ending.value;
}
