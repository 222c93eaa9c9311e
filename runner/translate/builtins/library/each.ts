import { invoke } from '../../fibers.js';
import { force } from '../../force.js';
import type { RunningTest } from '../../running-test.js';
import type { Task } from '../../task.js';
import { answerOf } from '../../truth.js';
import { asCallable } from '../../values/expect.js';
import type { Value } from '../../values/value.js';

/** A value together with the run that it belongs to. */
export interface In<Self> {
  run: RunningTest;
  self: Self;
}

/** A table whose keys hold several spellings, with spaces between, as one with a key for each. */
export function spelled<Entry>(table: Record<string, Entry>): Record<string, Entry> {
  return Object.fromEntries(
    Object.entries(table).flatMap(([names, entry]) => names.split(' ').map((name) => [name, entry])),
  );
}

export function* resultOf(run: RunningTest, callable: Value, ...values: Value[]): Task<Value> {
  return yield* force(run, yield* invoke(asCallable(callable), ...values));
}

/** What `change` makes of each item; with no `change`, the items. */
export function* results(run: RunningTest, items: Value[], change: Value): Task<Value[]> {
  const made: Value[] = [];
  for (const item of [...items]) made.push(yield* change === null ? force(run, item) : resultOf(run, change, item));
  return made;
}

/** Whether `test` holds for each item. */
export function* truths(run: RunningTest, items: Value[], test: Value): Task<boolean[]> {
  return (yield* results(run, items, test)).map((result) => answerOf(run, test, result));
}
