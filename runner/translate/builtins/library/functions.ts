import { createHash, createHmac } from 'node:crypto';
import { force } from '../../force.js';
import type { RunningTest } from '../../running-test.js';
import { specError } from '../../stop.js';
import { isTask, type Task } from '../../task.js';
import { asBytes, asList, asNumber, asText, withinLimit, wrongKind } from '../../values/expect.js';
import { format } from '../../values/format.js';
import { shapeMember } from '../../values/native.js';
import { requireBounded } from '../../values/size.js';
import { type Arguments, Callable, Dict, HeaderDict, HostObject, ValueSet, type Value } from '../../values/value.js';
import { SdkObject } from '../../bridge/sdk-object.js';
import { setMember } from '../members.js';
import { builtinMember } from '../methods.js';
import { type Builtin, type Builtins, fn, ofBytes, pure } from '../table.js';
import { requireItems } from '../../truth.js';
import { results, truths } from './each.js';
import { Deferred, PromiseType } from './futures.js';
import { fromPairs, range, variadic } from './intrinsics.js';
import { calledOnMaps, entriesOf, merged } from './maps.js';

function* asMethod(
  run: RunningTest,
  name: string,
  { positional: [first = null, ...rest], named }: Arguments,
): Task<Value> {
  const given = yield* force(run, first);
  const self = given instanceof HostObject ? (given.text() ?? new Dict(entriesOf(given))) : given;
  const found =
    builtinMember(run, self, name) ??
    (self instanceof Dict ? shapeMember(calledOnMaps, { run, self }, name) : undefined);
  const empty = Array.isArray(self) && (name === 'first' || name === 'last');
  if (found === undefined && !empty) throw wrongKind(given, `something that ${name} applies to`);
  const member = found !== undefined && isTask(found) ? yield* found : (found ?? null);
  if (member instanceof Callable && !empty) {
    const result = member.call({ positional: rest, named });
    return isTask(result) ? yield* result : result;
  }
  if (rest.length + named.size > 0) throw specError(`${name} takes one argument`);
  return member;
}

/** `lowercase(text)` is `text.lowercase()`. */
const method: Builtin = (run, name) => new Callable(name, (args) => asMethod(run, name, args));

function quantifier(decide: (holds: boolean[]) => boolean): Builtin {
  return fn('items test', function* (run, items, test): Task<Value> {
    const list = asList(yield* force(run, items));
    if (decide([])) requireItems(run, list);
    return decide(yield* truths(run, list, test));
  });
}

function copied(value: Value): Value {
  if (value instanceof Uint8Array) return Buffer.from(value);
  if (Array.isArray(value)) return value instanceof ValueSet ? ValueSet.from(value.map(copied)) : value.map(copied);
  if (!(value instanceof Dict)) return value;
  const entries = [...value.entries].map(([key, each]): [string, Value] => [key, copied(each)]);
  return value instanceof HeaderDict ? new HeaderDict(entries) : new Dict(new Map(entries), value.type);
}

function number(value: Value): number {
  const parsed = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof parsed !== 'number' || Number.isNaN(parsed)) throw wrongKind(value, 'a number');
  return parsed;
}

function fromHex(value: Value): Value {
  if (!/^(?:[\da-f]{2})*$/i.test(asText(value))) throw wrongKind(value, 'hexadecimal text');
  return Buffer.from(asText(value), 'hex');
}

function size(count: Value): number {
  if (!Number.isInteger(count) || asNumber(count) < 0) throw specError(`${format(count)} is not a length`);
  return withinLimit(asNumber(count));
}

/** Makes those cipher parameters encrypt with that IV. */
function fixIv(params: Value, iv: Value): void {
  if (!(iv instanceof Uint8Array)) throw specError(`an IV is bytes, and this is ${format(iv)}`);
  const typed = params instanceof SdkObject ? params.typeName === 'CipherParams' : params instanceof Dict;
  if (!typed) throw wrongKind(params, 'CipherParams');
  // The SDK gave plain data, and is given it back.
  if (params instanceof SdkObject && params.target.kind === 'record') params.target.fields.iv = iv;
  else setMember(params, 'iv', iv);
}

/**
 * Functions that specs use without defining. A spec's or a helper's own definition comes first, and the names
 * mean nothing unless they are called, so that a variable that was never set is not taken for one.
 */
export const libraryFunctions: Builtins = {
  [[
    'lower lowercase to_lower to_lowercase toLowerCase upper uppercase to_upper to_uppercase toUpperCase trim strip',
    'split join substring replace replace_all repeat starts_with startsWith ends_with endsWith index_of indexOf',
    'contains count size is_empty isEmpty first last keys values entries has_key contains_key',
    'map find reversed sorted sort_by unique distinct flatten concat slice take group_by reduce ceil round',
  ].join(' ')]: method,
  SIZE: (run) => method(run, 'length'),
  COUNT: (run) => new Callable('COUNT', (args) => asMethod(run, args.positional.length > 1 ? 'count' : 'length', args)),
  'LOWER LOWERCASE': (run) => method(run, 'lower'),
  'UPPER UPPERCASE': (run) => method(run, 'upper'),
  KEYS: (run) => method(run, 'keys'),
  'sort SORT': (run) => method(run, 'sort'),
  'all ALL': quantifier((holds) => !holds.includes(false)),
  'any ANY': quantifier((holds) => holds.includes(true)),
  'range RANGE': variadic(range),
  zip: variadic((values) => {
    const lists = values.map((list) => asList(list));
    if (lists.some(({ length }) => length !== lists[0]?.length)) throw wrongKind(lists, 'lists of one length');
    return (lists[0] ?? []).map((_, index) => lists.map((list) => list[index] ?? null));
  }),
  'merge MERGE merge_maps': variadic(merged),
  'dict Map': variadic((values) => (Array.isArray(values[0]) ? fromPairs(values[0]) : merged(values))),
  List: variadic(([items = []]) => [...asList(items)]),
  'copy clone deep_copy deepcopy deepCopy': pure((value) => (requireBounded(value), copied(value))),
  'coalesce COALESCE': variadic((values) => values.find((value) => value !== null) ?? null),
  'float number Number parse_float parseFloat to_number': pure(number),
  pow: fn('base exponent', (_, base, exponent) => asNumber(base) ** asNumber(exponent)),
  'bytes_of_length random_bytes_of_length': fn('length', (run, count) => run.random.bytes(size(count))),
  'string_of_length text_of_length': fn('length', (_, count) => 'x'.repeat(size(count))),
  'byte_length utf8_length': ofBytes((value) => asBytes(value).length),
  'hex hex_encode to_hex bytes_to_hex': ofBytes((value) => asBytes(value).toString('hex')),
  'hex_decode from_hex hex_to_bytes': pure(fromHex),
  'sha256 SHA256': ofBytes((value) => createHash('sha256').update(asBytes(value)).digest()),
  'hmac_sha256 HMAC_SHA256': fn('key message|data', (_, key, text) =>
    createHmac('sha256', asBytes(key)).update(asBytes(text)).digest(),
  ),
  'uuid random_uuid generate_uuid uuid4': fn('', (run) =>
    run.random
      .bytes(16)
      .toString('hex')
      .replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-'),
  ),
  'Deferred Completer create_deferred': fn('', (run) => new Deferred(run)),
  'await_all wait_all': fn('futures', (run, futures) => results(run, asList(futures), null)),
  'set_fixed_iv setFixedIv': fn('params|cipherParams iv', function* (run, params, iv): Task<Value> {
    fixIv(yield* force(run, params), iv);
    return null;
  }),
};

export const promiseType: Builtins = { Promise: (run) => new PromiseType(run) };
