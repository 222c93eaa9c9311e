import { apiType, enumMember, enums, memberNumbered, type TypeRef } from '../../spec/index.js';
import { encodeJson, isObject, type WireMessage } from '../../network/index.js';
import { specError } from '../stop.js';
import { refuseMisspeltMember, requireMemberOf } from './enumerations.js';
import { numberOf } from './equality.js';
import { format } from './format.js';
import { requireBounded } from './size.js';
import { Dict, EnumValue, Frame, HostObject, type Value } from './value.js';
import { misspeltField } from '../slips.js';

/** Decoded JSON or MessagePack as a spec's value. */
export function fromPlain(plain: unknown): Value {
  if (plain === undefined || plain === null) return null;
  if (plain instanceof Uint8Array) return plain;
  if (Array.isArray(plain)) return plain.map(fromPlain);
  if (isObject(plain)) return new Dict(new Map(Object.entries(plain).map(([name, field]) => [name, fromPlain(field)])));
  return typeof plain === 'bigint' ? Number(plain) : (plain as Value);
}

function propertyType(type: string | undefined, name: string): TypeRef | undefined {
  const member = type === undefined ? undefined : apiType(type)?.members.get(name);
  return member?.kind === 'property' ? member.type : undefined;
}

/** `ObjectData.json` travels as text (OD2g). Anything else there becomes a value that no spec expects. */
function fromJsonText(field: Value): Value {
  try {
    if (typeof field === 'string') return fromPlain(JSON.parse(field));
  } catch {
    // Reported below.
  }
  return field === null ? null : `not JSON text: ${format(field)}`;
}

/** Specs write `json` as the value, and `bytes` as bytes or base64, whichever format the connection has (OD2d, OD2g). */
function objectDataOnWire(data: Record<string, unknown>): unknown {
  const { json, bytes } = data;
  return {
    ...data,
    ...(typeof json === 'object' && json !== null && { json: encodeJson(json) }),
    ...(typeof bytes === 'string' && { bytes: Buffer.from(bytes, 'base64') }),
  };
}

function named(value: Value, expected: TypeRef | undefined): Value {
  if (expected === undefined) return value;
  if (enums.has(expected.name) && value !== null) {
    // Anything but a known number gets a name that no member has, so that a word on the wire equals nothing.
    const member = typeof value === 'number' ? memberNumbered(expected.name, value) : undefined;
    return member === undefined && typeof value === 'number'
      ? value
      : new EnumValue(expected.name, member ?? format(value));
  }
  if (Array.isArray(value)) return value.map((item) => named(item, expected.args[0]));
  if (!(value instanceof Dict)) return value;
  const inner = (name: string, field: Value): Value =>
    expected.name === 'ObjectData' && name === 'json'
      ? fromJsonText(field)
      : named(field, expected.name === 'Dict' ? expected.args[0] : propertyType(expected.name, name));
  const entries = new Map([...value.entries].map(([name, field]) => [name, inner(name, field)]));
  return apiType(expected.name) ? new Frame(entries, expected.name) : new Dict(entries);
}

/** A frame as a handler sees it: just the fields that were sent, with each action as a member of its enumeration. */
export function fromWire(message: WireMessage): Value {
  // Senders may leave out a zero.
  return named(fromPlain({ action: 0, ...message }), { name: 'ProtocolMessage', args: [] });
}

const flagType: TypeRef = { name: 'Flag', args: [] };

/** A spec's value as it goes on the wire. The expected type settles what a bare name such as `PRESENCE` means. */
export function toPlain(value: Value, expected?: TypeRef, depth = 0): unknown {
  if (depth === 0) requireBounded(value);
  if (depth > 200) throw specError('the value is nested too deeply to send');
  if (typeof value === 'string' && expected && enums.has(expected.name) && enumMember(expected.name, value) === value) {
    return numberOf(new EnumValue(expected.name, value));
  }
  if (typeof value === 'string' && expected) refuseMisspeltMember(expected.name, value);
  if (value === null || typeof value !== 'object' || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map((item) => toPlain(item, expected?.args[0], depth + 1));
  if (value instanceof EnumValue && expected) requireMemberOf(expected.name, value);
  if (value instanceof EnumValue) return numberOf(value, expected?.name ?? '') ?? value.name.toLowerCase();
  const fields = value instanceof Dict ? value.entries : value instanceof HostObject ? value.fields() : undefined;
  if (!fields) throw specError(`${format(value)} cannot be sent as data`);
  const type = (value instanceof Dict ? value.type : undefined) ?? expected?.name;
  const typed = value instanceof HostObject || (value instanceof Dict && value.type !== undefined);
  const entries: [string, unknown][] = [];
  fields.forEach((field, name) => {
    if (typed && field === null) return;
    const slip = value instanceof Frame ? undefined : misspeltField(type, name, [...fields.keys()]);
    if (slip) throw specError(slip);
    const inner = name === 'flags' ? flagType : expected?.name === 'Dict' ? expected.args[0] : propertyType(type, name);
    entries.push([name, toPlain(field, inner, depth + 1)]);
  });
  const plain = Object.fromEntries(entries);
  return type === 'ObjectData' ? objectDataOnWire(plain) : plain;
}

export function toWire(value: Value): WireMessage {
  const message = toPlain(value, { name: 'ProtocolMessage', args: [] });
  if (!isObject(message)) throw specError(`${format(value)} is not a protocol message`);
  return message;
}
