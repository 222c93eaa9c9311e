import type { RunningTest } from '../running-test.js';
import { undecided } from '../stop.js';
import { format } from '../values/format.js';
import { native, type Implementation } from '../values/native.js';
import type { Value } from '../values/value.js';

/** Makes a built-in's value for one run. */
export type Builtin = (run: RunningTest, name: string) => Value;

/** The key is the built-in's name, or its several spellings with spaces between. */
export type Builtins = Record<string, Builtin>;

export function fn(
  parameters: string,
  body: (run: RunningTest, ...values: Value[]) => ReturnType<Implementation>,
): Builtin {
  return (run, name) => native(name, parameters, (...values) => body(run, ...values));
}

/** A function of bytes. A spec may write them as a list of numbers, but an SDK may not give them so. */
export function ofBytes(body: (value: Value) => Value): Builtin {
  return fn('value', (run, value) => {
    if (Array.isArray(value) && run.shared.isCopy(value))
      throw undecided(`the SDK's ${format(value)} is a list, not bytes`);
    return body(value);
  });
}

/** A function of one value that needs nothing else. */
export function pure(body: (value: Value) => Value): Builtin {
  return fn('value', (_, value) => body(value));
}
