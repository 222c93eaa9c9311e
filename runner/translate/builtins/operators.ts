import type { ArithmeticOperator, CompareOperator } from '../../spec/index.js';
import { fail, specError, undecided } from '../stop.js';
import { SdkObject } from '../bridge/sdk-object.js';
import { requireMemberOf } from '../values/enumerations.js';
import { equals, numberOf, same } from '../values/equality.js';
import { asNumber, asText, withinLimit, wrongKind } from '../values/expect.js';
import { format } from '../values/format.js';
import { toText } from '../values/text.js';
import { Dict, EnumValue, Frame, HostObject, type Value } from '../values/value.js';
import { unknownMember } from '../bridge/to-datum.js';

/** An item of `CONTAINS_IN_ORDER` may be a map that names only some fields. */
export function resembles(item: Value, pattern: Value): boolean {
  if (!(pattern instanceof Dict) || pattern.entries.size === 0) return equals(item, pattern);
  for (const name of pattern.entries.keys()) {
    if (item instanceof Frame && !item.declares(name)) unknownMember(item.declared, name);
    if (item instanceof SdkObject && !item.declares(name)) unknownMember(item.typeName, name);
  }
  const fields = item instanceof Dict ? item.entries : item instanceof HostObject ? item.fields() : undefined;
  return !!fields && [...pattern.entries].every(([name, value]) => equals(fields.get(name) ?? null, value));
}

/** An absent value must not turn into the word "null", which a check would then look for. */
function presentText(value: Value): string {
  if (value === null) throw wrongKind(value, 'text');
  return toText(value);
}

/** A list or map would be looked for as the text that the runner gives it, and never found. */
function soughtText(value: Value): string {
  if (typeof value === 'object' && !(value instanceof EnumValue)) return asText(value);
  return toText(value);
}

/** An absent or unsuitable container is a failure, not `false`: otherwise every NOT IN would hold for it. */
function contains(container: Value, item: Value): boolean {
  if (Array.isArray(container)) return container.some((element) => equals(element, item));
  if (container instanceof Dict) return container.has(soughtText(item));
  if (container instanceof SdkObject && typeof item === 'string' && container.typeName !== 'ErrorInfo') {
    return container.has(item);
  }
  if (typeof container === 'string' || container instanceof HostObject)
    return asText(container).includes(soughtText(item));
  throw wrongKind(container, 'text, a list or a map');
}

/** A list or a text has no keys, so it must not pass for a map that lacks one. */
function hasKey(container: Value, key: Value): boolean {
  if (!(container instanceof Dict || container instanceof SdkObject)) throw wrongKind(container, 'a map');
  return container.has(presentText(key));
}

function containsInOrder(list: Value, wanted: Value): boolean {
  if (!Array.isArray(list)) throw wrongKind(list, 'a list');
  if (!Array.isArray(wanted)) throw specError('CONTAINS_IN_ORDER takes a list');
  if (wanted.length === 0) throw specError('CONTAINS_IN_ORDER of no items holds for any list');
  let found = 0;
  for (const item of list) if (found < wanted.length && resembles(item, wanted[found] ?? null)) found++;
  return found === wanted.length;
}

function ordered(holds: (difference: number) => boolean): (left: Value, right: Value) => boolean {
  return (left, right) => {
    if (typeof left === 'string' && typeof right === 'string') return holds(left < right ? -1 : Number(left > right));
    if (typeof left === 'number' && typeof right === 'number' && !Number.isNaN(left) && !Number.isNaN(right))
      return holds(left === right ? 0 : left - right);
    throw (left === null || right === null ? undecided : fail)(
      `${format(left)} and ${format(right)} cannot be put in order`,
    );
  };
}

function matches(text: Value, pattern: Value, ignoreCase: boolean): boolean {
  const subject = asText(text);
  try {
    return new RegExp(asText(pattern), ignoreCase ? 'i' : '').test(subject);
  } catch (error) {
    throw error instanceof SyntaxError ? specError(error.message) : error;
  }
}

export const comparisons: Record<CompareOperator, (left: Value, right: Value, ignoreCase: boolean) => boolean> = {
  '==': (left, right) => equals(left, right),
  '<': ordered((difference) => difference < 0),
  '<=': ordered((difference) => difference <= 0),
  '>': ordered((difference) => difference > 0),
  '>=': ordered((difference) => difference >= 0),
  same,
  in: (item, container) => contains(container, item),
  has: contains,
  hasKey,
  contains,
  containsInOrder,
  startsWith: (text, prefix) => asText(text).startsWith(asText(prefix)),
  endsWith: (text, suffix) => asText(text).endsWith(asText(suffix)),
  matches,
};

/** Flags that were left out are zero. */
export function bits(value: Value): number {
  if (value === null) return 0;
  if (value instanceof EnumValue) requireMemberOf('Flag', value);
  return asNumber(value instanceof EnumValue ? (numberOf(value, 'Flag') ?? value) : value);
}

function add(left: Value, right: Value): Value {
  if (Array.isArray(left) && Array.isArray(right)) {
    withinLimit(left.length + right.length);
    return [...left, ...right];
  }
  if (typeof left !== 'string' && typeof right !== 'string') return asNumber(left) + asNumber(right);
  const [start, end] = [presentText(left), presentText(right)];
  withinLimit(start.length + end.length);
  return start + end;
}

function multiply(left: Value, right: Value): Value {
  if (typeof left !== 'string') return asNumber(left) * asNumber(right);
  const times = withinLimit(Math.max(0, asNumber(right)));
  withinLimit(left.length * times);
  return left.repeat(times);
}

export const arithmetic: Record<ArithmeticOperator, (left: Value, right: Value) => Value> = {
  '+': add,
  '-': (left, right) => asNumber(left) - asNumber(right),
  '*': multiply,
  '/': (left, right) => asNumber(left) / asNumber(right),
  '%': (left, right) => asNumber(left) % asNumber(right),
  '|': (left, right) => bits(left) | bits(right),
  '&': (left, right) => bits(left) & bits(right),
};
