import { asSdkSees, itemsOf } from './members.js';
import { force } from '../force.js';
import { apiType } from '../../spec/index.js';
import { TypeValue } from '../bridge/type-value.js';
import { fail } from '../stop.js';
import type { Task } from '../task.js';
import { equals } from '../values/equality.js';
import { asList, asNumber, asText, wrongKind } from '../values/expect.js';
import { toText } from '../values/text.js';
import { Future } from '../values/future.js';
import { Callable, Dict, ValueSet, type Value } from '../values/value.js';
import { filtered } from './methods.js';
import { fn, pure, type Builtin, type Builtins } from './table.js';
import { spelledOut } from './spelled-out.js';

function lengthOf(value: Value): number {
  if (value instanceof Dict) return value.entries.size;
  if (typeof value === 'string' || Array.isArray(value) || value instanceof Uint8Array) return value.length;
  throw wrongKind(value, 'text, bytes, a list or a map');
}

function distinct(items: Value[]): Value[] {
  return ValueSet.from(items.filter((item, index) => items.findIndex((other) => equals(item, other)) === index));
}

/** Takes a list, or its items one by one. */
function overNumbers(combine: (numbers: number[]) => number): Builtin {
  return (_, name) => new Callable(name, ({ positional }) => combine(positional.flat().map(asNumber)));
}

/** No number is the least or greatest of none, and an infinite stand-in would meet any bound. */
function extreme(pick: (a: number, b: number) => number): Builtin {
  return overNumbers((numbers) => {
    if (numbers.length === 0) throw wrongKind(numbers, 'at least one number');
    return numbers.reduce((a, b) => pick(a, b));
  });
}

function integer(value: Value): number {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof number !== 'number' || Number.isNaN(number)) throw wrongKind(value, 'a number');
  return Math.trunc(number);
}

export function staticMember(type: string, member: string): Builtin {
  return (run) => new TypeValue(run, apiType(type)!).get(member);
}

export const generalBuiltins: Builtins = {
  'length len': fn('value', function* (run, value): Task<Value> {
    return lengthOf(yield* force(run, value));
  }),
  str: fn('value', (run, value) => spelledOut(run, asSdkSees(run, value), run.provenance.current)),
  int: pure(integer),
  floor: pure((value) => Math.floor(asNumber(value))),
  abs: pure((value) => Math.abs(asNumber(value))),
  min: extreme(Math.min),
  max: extreme(Math.max),
  sum: overNumbers((numbers) => numbers.reduce((a, b) => a + b, 0)),
  list: fn('items', itemsOf),
  as_list: pure((value) => (Array.isArray(value) ? value : [value])),
  'set SET': pure((items) => distinct(asList(items ?? []))),
  COUNT_UNIQUE: pure((items) => distinct(asList(items)).length),
  enumerate: pure((items) => asList(items).map((item, index) => [index, item])),
  filter: fn('items test', (run, items, test) => filtered(run, asList(items), test)),
  extract_between: fn('text start end', (_, text, start, end) => {
    const from = asText(text).indexOf(asText(start));
    const to = asText(text).indexOf(asText(end), from + 1);
    return from < 0 || to < 0 ? null : asText(text).slice(from + asText(start).length, to);
  }),
  'random_id random_string': fn('length', (run, length) =>
    run.random
      .bytes(64)
      .toString('hex')
      .slice(0, asNumber(length ?? 12)),
  ),
  'unique_channel_name uniqueChannelName': fn(
    'prefix',
    (run, prefix) => `${asText(prefix)}-${run.random.bytes(6).toString('hex')}`,
  ),
  random_bytes: fn('count', (run, count) => run.random.bytes(Math.min(asNumber(count), 1_000_000))),
  FAIL: fn('message', (run, message) => {
    run.countCheck();
    throw fail(toText(message ?? 'the test reached FAIL'));
  }),
  LOG: fn('message', (run, message) => run.world.note(toText(message))),
  NEVER_RESOLVING_FUTURE: () => new Future('a future that never completes'),
  DEFAULT_REST_HOST: () => 'main.realtime.ably.net',
  get_backoff_coefficient: staticMember('Backoff', 'backoffCoefficient'),
  get_jitter_coefficient: staticMember('Backoff', 'jitterCoefficient'),
};
