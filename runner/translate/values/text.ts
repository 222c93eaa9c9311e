import { specError } from '../stop.js';
import { Future } from './future.js';
import { format } from './format.js';
import { requireBounded } from './size.js';
import { Callable, Dict, HostObject, type Value } from './value.js';

/** The SDK's objects may lead back to themselves. */
function written(value: Value, ancestors: Value[]): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof Uint8Array) return `bytes(${Buffer.from(value).toString('hex')})`;
  if (value instanceof Future || (value instanceof Callable && ancestors.length === 0))
    throw specError(`${format(value)} has no text; it needs an AWAIT or a call`);
  if (ancestors.includes(value)) return '…';
  const inner = (part: Value): string => written(part, [...ancestors, value]);
  if (Array.isArray(value)) return `[${value.map(inner).join(', ')}]`;
  const fields = value instanceof Dict ? value.entries : value instanceof HostObject ? value.fields() : undefined;
  if (!fields) return format(value);
  const list = [...fields].map(([name, field]) => `${name}: ${inner(field)}`).join(', ');
  const type = value instanceof HostObject ? value.typeName : (value as Dict).type;
  return type === undefined ? `{${list}}` : `${type}(${list})`;
}

/** A value as `str()` and `"${}"` give it. A check may search it, so nothing is left out as it is from a message. */
export function toText(value: Value): string {
  if (typeof value === 'string') return value;
  requireBounded(value);
  return (value instanceof HostObject ? value.text() : undefined) ?? written(value, []);
}
