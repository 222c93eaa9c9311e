import { fail, type Stop } from '../stop.js';
import { format } from '../values/format.js';
import { Callable, Dict, EnumValue, HostObject, type Value, ValueSet } from '../values/value.js';
import { bodyFormats } from './body-formats.js';

/** Whether no SDK could make the two equal, because the spec left out a `.length`, a `.state` or a call. */
function unlike(whole: Value, part: Value, inList: boolean): boolean {
  // `{}` is also the empty set.
  if (Array.isArray(part)) return whole instanceof HostObject || (whole instanceof Dict && !(part instanceof ValueSet));
  if (part === null || (typeof part === 'object' && !(part instanceof EnumValue))) return false;
  if (whole instanceof HostObject) return typeof part !== 'string' || whole.text() === undefined;
  if (whole instanceof Uint8Array) return typeof part !== 'string' || bodyFormats.has(whole);
  if (whole instanceof EnumValue) return typeof part === 'boolean';
  if (whole instanceof Dict || Array.isArray(whole)) return inList || typeof part !== 'string';
  return whole instanceof Callable;
}

const differ = (left: Value, right: Value): Stop =>
  fail(`${format(left)} and ${format(right)} are of different kinds, so they differ on any SDK`);

export function requireAlike(left: Value, right: Value, inList = false): void {
  if (unlike(left, right, inList) || unlike(right, left, inList)) throw differ(left, right);
}

/** Gives the list, unless the item could never be in it. */
export function searchable(list: Value[], item: Value): Value[] {
  if (list.length > 0 && list.every((each) => unlike(each, item, true) || unlike(item, each, Array.isArray(item))))
    throw differ(item, list);
  return list;
}
