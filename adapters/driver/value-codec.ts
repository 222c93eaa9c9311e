import type { Completion, Datum, Fields, Handle, Lack } from '../../runner/sdk/index.js';
import type { Native, NativeCompletion, NativeFields, NativeOutcome } from './binding/native.js';
import { bytes, integer, type Json, list, mapValues, number, object, string, wrong } from './shape.js';

const nonFinite = ['NaN', 'Infinity', '-Infinity'];

export function base64(data: Uint8Array): string {
  return Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('base64');
}

export function encodeValue(value: Native): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { kind: 'number', text: String(value) };
  if (value === null || typeof value !== 'object') return value;
  if (value instanceof Uint8Array) return { kind: 'bytes', base64: base64(value) };
  if (Array.isArray(value)) return value.map(encodeValue);
  switch (value.kind) {
    case 'record':
      return { ...value, fields: encodeFields(value.fields) };
    case 'has':
    case 'get':
      return { ...value, target: encodeValue(value.target) };
    case 'set':
      return { ...value, target: encodeValue(value.target), value: encodeValue(value.value) };
    case 'lend':
      return { ...value, value: encodeValue(value.value) };
    case 'call': {
      const { target, args, named, spread, fields } = value;
      return {
        ...value,
        target: encodeValue(target),
        args: encodeValue(args),
        named: named && encodeFields(named),
        spread: spread && encodeValue(spread),
        fields: fields && encodeFields(fields),
      };
    }
    default:
      return value;
  }
}

export function encodeFields(fields: NativeFields): Json {
  return mapValues(fields, encodeValue);
}

export function encodeCompletion(completion: NativeCompletion): Json {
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
    case 'record':
      return { kind: 'record', ...optionalType(value, what), fields: decodeFields(value.fields, `${what}.fields`) };
    case 'enum': {
      const plain = value.value === undefined ? {} : { value: decodeValue(value.value, `${what}.value`) };
      return { kind: 'enum', ...optionalType(value, what), name: string(value.name, `${what}.name`), ...plain };
    }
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

export function decodeFields(wire: unknown, what: string): Fields {
  return mapValues(object(wire, what), (field, name) => decodeValue(field, `${what}.${name}`));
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
  const { kind, value, error, crash, stack } = object(wire, what);
  if (kind === 'value') return { kind, value: decodeValue(value, `${what}.value`) };
  if (kind === 'thrown')
    return {
      kind,
      error: decodeValue(error, `${what}.error`),
      ...(crash === true && { crash }),
      ...(typeof stack === 'string' && stack && { stack }),
    };
  return wrong(kind, `${what}.kind`, 'value or thrown');
}

function decodeLack(wire: unknown): Lack {
  const { type, member, parameter } = object(wire, 'result.lack');
  return {
    type: string(type, 'result.lack.type'),
    ...(member !== undefined && { member: string(member, 'result.lack.member') }),
    ...(parameter !== undefined && { parameter: string(parameter, 'result.lack.parameter') }),
  };
}

export function decodeOutcome(result: Json): NativeOutcome {
  const { kind } = result;
  switch (kind) {
    case 'value':
    case 'thrown':
      return decodeCompletion(result, 'result');
    case 'pending':
      return { kind, id: integer(result.id, 'result.id') };
    case 'missing':
      return {
        kind,
        reason: string(result.reason, 'result.reason'),
        ...(result.lack !== undefined && { lack: decodeLack(result.lack) }),
        ...(result.name !== undefined && { name: string(result.name, 'result.name') }),
        ...(result.position !== undefined && { position: integer(result.position, 'result.position') }),
      };
    case 'unsupported':
      return { kind, reason: string(result.reason, 'result.reason') };
    default:
      return wrong(kind, 'result.kind', 'value, thrown, pending, missing or unsupported');
  }
}
