import { walk } from '../spec/index.js';
import type { RunningTest } from './running-test.js';
import { specError, undecided } from './stop.js';
import { format } from './values/format.js';
import { Callable, type Value } from './values/value.js';

/** Whether the statement in hand only chooses what runs next. */
const steers = ({ statement }: RunningTest): boolean => statement?.kind === 'if' || statement?.kind === 'while';

/** The rule for every place that takes a condition. A value that the SDK left out is its failure, and is never false. */
export function truth(run: RunningTest, value: Value): boolean {
  if (typeof value === 'boolean') return value;
  if (value === null && run.provenance.current === 'sdk' && !steers(run))
    throw undecided('found null where true or false is needed');
  throw specError(`this gives ${format(value)}, and a condition has to be true or false`);
}

/** As `truth`, for what a function gave. If it has no RETURN, the null is the spec's and not the SDK's. */
export function answerOf(run: RunningTest, test: Value, value: Value): boolean {
  if (value === null && test instanceof Callable && test.written) {
    let returns = false;
    walk(test.written.code.body, ({ kind }) => ((returns ||= kind === 'return'), kind !== 'lambda'));
    if (!returns) throw specError('this function has no RETURN, and a condition has to be true or false');
  }
  return truth(run, value);
}

/** The rule for `ALL` and its other spellings: like a check in a loop, it shows nothing until it has had an item. */
export function requireItems(run: RunningTest, items: Value[]): void {
  if (items.length === 0 && !steers(run)) throw undecided('the list is empty, so no item was checked');
}
