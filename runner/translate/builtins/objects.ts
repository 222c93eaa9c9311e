import { apply } from './apply.js';
import { memberOf } from './members.js';
import type { Task } from '../task.js';
import { Dict, positional, type Value } from '../values/value.js';
import { staticMember } from './general.js';
import { fn, type Builtins } from './table.js';

/** The procedures that the LiveObjects specs call by name, and the values that they expect an SDK to refuse. */
export const objectsBuiltins: Builtins = {
  generateObjectId: staticMember('ObjectId', 'generate'),
  evaluate: fn('value', function* (run, value): Task<Value> {
    return yield* apply(run, yield* memberOf(run, value, 'evaluate'), positional());
  }),
  NaN: () => NaN,
  Infinity: () => Infinity,
  some_function: fn('', () => null),
  some_symbol: () => Dict.of({}, 'Symbol'),
};
