import { specError } from '../stop.js';
import { withinLimit } from './expect.js';
import { Dict, type Value } from './value.js';

const deepest = 200;

/** Its items and characters, at every level. A part that it holds twice counts twice, but is visited once. */
function sizeOf(value: Value, depth: number, known: Map<Value, number>): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return value.length || 1;
  if (!Array.isArray(value) && !(value instanceof Dict)) return 1;
  if (depth > deepest) throw specError('the value is nested too deeply');
  let size = known.get(value);
  if (size === undefined) {
    size = 0;
    for (const part of value instanceof Dict ? value.entries.values() : value) size += sizeOf(part, depth + 1, known);
    known.set(value, withinLimit(size || 1));
  }
  return size || 1;
}

/** Refuses a value that holds itself, or that would exhaust the memory if it were copied out in full. */
export function requireBounded(value: Value): void {
  if (typeof value === 'object') sizeOf(value, 0, new Map());
}
