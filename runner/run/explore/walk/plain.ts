import { isObject } from '../../../network/index.js';
import type { Datum } from '../../../sdk/index.js';

/** A value that a walk sends, sees or expects. A member of an enumeration is its name in capitals. */
export type Plain = null | boolean | number | string | Uint8Array | Plain[] | { [name: string]: Plain };

export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a instanceof Uint8Array) return b instanceof Uint8Array && Buffer.compare(a, b) === 0;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, at) => same(item, b[at]));
  if (!isObject(a) || !isObject(b)) return false;
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => same(a[name], b[name]));
}

function mapFields<From, To>(fields: Record<string, From>, change: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, change(value)]));
}

export function toDatum(value: Plain): Datum {
  if (Array.isArray(value)) return value.map(toDatum);
  if (value === null || typeof value !== 'object' || value instanceof Uint8Array) return value;
  return { kind: 'record', fields: mapFields(value, toDatum) };
}

export function fromDatum(datum: Datum): Plain {
  if (datum === null || typeof datum !== 'object' || datum instanceof Uint8Array) return datum;
  if (Array.isArray(datum)) return datum.map(fromDatum);
  if (datum.kind === 'record') return mapFields(datum.fields, fromDatum);
  if (datum.kind === 'enum') return datum.name;
  return 'ms' in datum ? datum.ms : `a ${datum.kind}`;
}

/** The value as pseudocode. */
export function literal(value: Plain): string {
  if (typeof value === 'string') return JSON.stringify(value).replaceAll('${', '\\${');
  if (value instanceof Uint8Array) return `base64_decode("${Buffer.from(value).toString('base64')}")`;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (value === null || typeof value !== 'object') return String(value);
  const fields = Object.entries(value).map(([name, field]) => `${literal(name)}: ${literal(field)}`);
  return fields.length === 0 ? '{}' : `{ ${fields.join(', ')} }`;
}

/** `Type(name: value, …)`, on several lines if it is long. */
export function construction(type: string, fields: [name: string, code: string][]): string {
  const parts = fields.map(([name, code]) => `${name}: ${code}`);
  const line = `${type}(${parts.join(', ')})`;
  if (line.length <= 90 && !line.includes('\n')) return line;
  return `${type}(\n${parts.join(',\n').replace(/^/gm, '  ')}\n)`;
}
