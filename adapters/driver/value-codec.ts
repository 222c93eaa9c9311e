import type { Completion, Datum, Fields, Handle, Outcome } from '../../runner/sdk/index.js';
import { bytes, integer, type Json, list, mapValues, number, object, string, wrong } from './shape.js';

const nonFinite = ['NaN', 'Infinity', '-Infinity'];

export function base64(data: Uint8Array): string {
  return Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('base64');
}

export function encodeValue(value: Datum): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { kind: 'number', text: String(value) };
  if (value === null || typeof value !== 'object') return value;
  if (value instanceof Uint8Array) return { kind: 'bytes', base64: base64(value) };
  if (Array.isArray(value)) return value.map(encodeValue);
  return value.kind === 'record' ? { ...value, fields: encodeFields(value.fields) } : value;
}

export function encodeFields(fields: Fields): Json {
  return mapValues(fields, encodeValue);
}

export function encodeCompletion(completion: Completion): Json {
  return completion.kind === 'value'
    ? { kind: 'value', value: encodeValue(completion.value) }
    : { kind: 'thrown', error: encodeValue(completion.error) };
}

export function decodeValue(wire: unknown, what: string): Datum {
  if (wire === undefined) return wrong(wire, what, 'a value (the absent value is null)');
  if (wire === null || typeof wire !== 'object') return wire as Datum;
  if (Array.isArray(wire)) return wire.map((item, index) => decodeValue(item, `${what}[${index}]`));
  const value = wire as Json;
  switch (value.kind) {
    case 'number':
      return nonFinite.includes(value.text as string)
        ? Number(value.text)
        : wrong(value.text, `${what}.text`, `one of ${nonFinite.join(', ')}`);
    case 'bytes':
      return bytes(value.base64, `${what}.base64`);
    case 'record': {
      const fields = object(value.fields, `${what}.fields`);
      const decoded = mapValues(fields, (field, name) => decodeValue(field, `${what}.fields.${name}`));
      return { kind: 'record', ...optionalType(value, what), fields: decoded };
    }
    case 'enum':
      return { kind: 'enum', ...optionalType(value, what), name: string(value.name, `${what}.name`) };
    case 'time':
    case 'duration':
      return { kind: value.kind, ms: number(value.ms, `${what}.ms`) };
    case 'handle':
      return decodeHandle(value, what);
    case 'callback':
      return { kind: 'callback', id: integer(value.id, `${what}.id`) };
    default:
      return wrong(wire, what, 'a value with a known "kind" (a JSON object crosses as a record)');
  }
}

function optionalType(value: Json, what: string): { type?: string } {
  return value.type === undefined ? {} : { type: string(value.type, `${what}.type`) };
}

export function decodeHandle(wire: unknown, what: string): Handle {
  const { kind, id, types } = object(wire, what);
  if (kind !== 'handle') wrong(wire, what, 'a handle');
  return {
    kind: 'handle',
    id: integer(id, `${what}.id`),
    types: list(types, `${what}.types`).map((type) => string(type, `an item of ${what}.types`)),
  };
}

export function decodeCompletion(wire: unknown, what: string): Completion {
  const { kind, value, error } = object(wire, what);
  if (kind === 'value') return { kind, value: decodeValue(value, `${what}.value`) };
  if (kind === 'thrown') return { kind, error: decodeValue(error, `${what}.error`) };
  return wrong(kind, `${what}.kind`, 'value or thrown');
}

export function decodeOutcome(result: Json): Outcome {
  const { kind } = result;
  switch (kind) {
    case 'value':
    case 'thrown':
      return decodeCompletion(result, 'result');
    case 'pending':
      return { kind, id: integer(result.id, 'result.id') };
    case 'missing':
    case 'unsupported':
      return { kind, reason: string(result.reason, 'result.reason') };
    default:
      return wrong(kind, 'result.kind', 'value, thrown, pending, missing or unsupported');
  }
}
