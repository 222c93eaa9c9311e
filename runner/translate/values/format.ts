import { Future } from './future.js';
import { Callable, Dict, EnumValue, type Value } from './value.js';

const longest = 300;
const deepest = 5;

function fieldsText(fields: Map<string, Value>, depth: number): string {
  return [...fields]
    .slice(0, 40)
    .map(([name, value]) => `${name}: ${show(value, depth + 1)}`)
    .join(', ');
}

function show(value: Value, depth: number): string {
  if (value === null) return 'null';
  if (typeof value === 'string') return JSON.stringify(value.slice(0, longest));
  if (typeof value !== 'object') return String(value);
  if (value instanceof Uint8Array) return `bytes(${Buffer.from(value.subarray(0, longest)).toString('hex')})`;
  if (value instanceof EnumValue) return value.name;
  if (value instanceof Callable) return `function ${value.name}`;
  if (value instanceof Future) return value.ending ? 'a complete future' : 'a pending future';
  if (depth > deepest) return '…';
  if (Array.isArray(value))
    return `[${value
      .slice(0, 40)
      .map((item) => show(item, depth + 1))
      .join(', ')}]`;
  if (value instanceof Dict) {
    return value.type ? `${value.type}(${fieldsText(value.entries, depth)})` : `{${fieldsText(value.entries, depth)}}`;
  }
  const fields = value.fields();
  return fields ? `${value.typeName}(${fieldsText(fields, depth)})` : (value.text() ?? `a ${value.typeName}`);
}

/** A value as a failure message shows it. */
export function format(value: Value): string {
  const text = show(value, 0);
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}
