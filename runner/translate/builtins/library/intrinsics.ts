import { force } from '../../force.js';
import type { RunningTest } from '../../running-test.js';
import type { Task } from '../../task.js';
import { equals } from '../../values/equality.js';
import { asList, asNumber, asText, withinLimit, wrongKind } from '../../values/expect.js';
import { Callable, Dict, ValueSet, type Value } from '../../values/value.js';
import { bits } from '../operators.js';
import type { Builtin, Builtins } from '../table.js';
import { results } from './each.js';
import { unique } from './lists.js';
import { merged, removed } from './maps.js';

/** A function of any number of values. A future among them stands for its result. */
export function variadic(body: (values: Value[], run: RunningTest) => Value): Builtin {
  return (run, name) =>
    new Callable(name, function* ({ positional, named }): Task<Value> {
      const values = yield* results(run, positional, null);
      return body(named.size > 0 ? [...values, new Dict(named)] : values, run);
    });
}

/** Python's `range`, which leaves out its end. */
export function range(values: Value[]): Value[] {
  const [from = 0, to = 0, step = 1] = (values.length === 1 ? [0, ...values] : values).map(asNumber);
  if (step === 0 || values.length === 0 || values.length > 3)
    throw wrongKind(values, 'an end, or a start, an end and a step');
  return Array.from(
    { length: withinLimit(Math.max(0, Math.ceil((to - from) / step))) },
    (_, index) => from + index * step,
  );
}

export function fromPairs(pairs: Value): Dict {
  return new Dict(new Map(asList(pairs).map((pair) => [asText(asList(pair)[0] ?? null), asList(pair)[1] ?? null])));
}

const ofTwo = (combine: (a: number, b: number) => number): Builtin =>
  variadic(([a = null, b = null]) => combine(asNumber(a), asNumber(b)));

/** What the parser turns some forms into. No spec can write these names. */
export const intrinsics: Builtins = {
  // As in JavaScript, spreading nothing into a map adds nothing.
  '<merge>': variadic((values) => merged(values.filter((value) => value !== null))),
  '<concat>': variadic((lists) => {
    withinLimit(lists.reduce((sum: number, list) => sum + asList(list).length, 0));
    return lists.flatMap((list) => [...asList(list)]);
  }),
  '<range>': variadic(range),
  '<dict>': variadic(([pairs = null]) => fromPairs(pairs)),
  '<set>': variadic(([items = null]) => ValueSet.from(unique(asList(items)))),
  '<sameItems>': variadic(([given = null, wanted = null]) => {
    const left = [...asList(wanted)];
    const taken = (item: Value): boolean => {
      const index = left.findIndex((other) => equals(item, other));
      return index >= 0 && left.splice(index, 1).length > 0;
    };
    return asList(given).every(taken) && left.length === 0;
  }),
  '<distance>': ofTwo((a, b) => Math.abs(a - b)),
  '<power>': ofTwo((a, b) => a ** b),
  '<shiftLeft>': ofTwo((a, b) => a * 2 ** b),
  '<shiftRight>': variadic(([a = null, b = null]) => Math.floor(bits(a) / 2 ** asNumber(b))),
  '<present>': variadic(([value = null]) => {
    if (value === null) throw wrongKind(value, 'a value');
    return value;
  }),
  '<delete>': variadic(([map = null, key = null]) => {
    if (!(map instanceof Dict)) throw wrongKind(map, 'a map');
    return removed(map, asText(key));
  }),
  '<succeeds>': (run, name) =>
    new Callable(name, function* ({ positional: [result = null] }): Task<Value> {
      yield* force(run, result);
      return true;
    }),
};
