import { isUtf8 } from 'node:buffer';
import { fail, specError, type Stop, undecided } from '../stop.js';
import { format } from './format.js';
import { Callable, Dict, HostObject, type Value } from './value.js';

/** Far above real use, and low enough that a spec cannot exhaust the worker's memory in one operation. */
const largestValue = 10_000_000;

export function withinLimit(size: number): number {
  if (size > largestValue) throw specError(`a text, list or range can have at most ${largestValue} items`);
  return size;
}

/** The value may have come from the SDK, so a wrong kind of value is a failure. */
export function wrongKind(value: Value, wanted: string): Stop {
  return (value === null ? undecided : fail)(`found ${format(value)} where ${wanted} is needed`);
}

export function asNumber(value: Value): number {
  if (typeof value !== 'number') throw wrongKind(value, 'a number');
  return value;
}

/** Where a part of a text or list starts. Past the end, any two would have equal parts. */
export function asStart(value: Value, whole: string | Value[] | Uint8Array): number {
  if (asNumber(value) > whole.length) throw undecided(`there is no item ${format(value)} in ${format(whole)}`);
  return asNumber(value);
}

export function asText(value: Value): string {
  const text = value instanceof HostObject ? value.text() : value;
  if (typeof text !== 'string') throw wrongKind(value, 'text');
  return text;
}

/** Text to look for. Any text has the empty one. */
export function asSought(value: Value): string {
  if (value === '') throw undecided('this looks for empty text, which any text has');
  return asText(value);
}

function asByte(value: Value): number {
  if ((asNumber(value) & 0xff) !== value) throw wrongKind(value, 'a byte');
  return value;
}

/** Text counts as its UTF-8, and a list of numbers as those bytes. */
export function asBytes(value: Value): Buffer {
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length);
  if (Array.isArray(value)) return Buffer.from(value.map(asByte));
  if (typeof value !== 'string') throw wrongKind(value, 'text or bytes');
  return Buffer.from(value);
}

/** Bytes that are not UTF-8 would all turn into one and the same character. */
export function asUtf8(value: Value): string {
  if (!isUtf8(asBytes(value))) throw wrongKind(value, 'UTF-8');
  return asBytes(value).toString();
}

export function asList(value: Value): Value[] {
  if (!Array.isArray(value)) throw wrongKind(value, 'a list');
  return value;
}

export function asDict(value: Value): Dict {
  if (!(value instanceof Dict)) throw wrongKind(value, 'a map');
  return value;
}

export function asCallable(value: Value): Callable {
  if (!(value instanceof Callable)) throw specError(`${format(value)} is not a function`);
  return value;
}
