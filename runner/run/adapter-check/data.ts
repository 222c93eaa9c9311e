import type { Datum, Fields, Handle, RecordDatum } from '../../sdk/index.js';
import { demand, show } from './check.js';

export function record(type: string, fields: Fields): RecordDatum {
  return { kind: 'record', type, fields };
}

export function json(fields: Fields): RecordDatum {
  return { kind: 'record', fields };
}

export function tagged(value: Datum): Exclude<Extract<Datum, object>, Uint8Array | Datum[]> | undefined {
  return typeof value === 'object' && value !== null && 'kind' in value ? value : undefined;
}

export function asHandle(value: Datum, type: string): Handle {
  const handle = tagged(value);
  demand(
    handle?.kind === 'handle' && handle.types.includes(type),
    `${show(value)} is not a handle with the type ${type}`,
  );
  return handle;
}

export function asList(value: Datum, what: string): Datum[] {
  demand(Array.isArray(value), `${what} is ${show(value)}, which is not a list`);
  return value;
}

export function asMilliseconds(value: Datum): Datum {
  const time = tagged(value);
  return time?.kind === 'time' || time?.kind === 'duration' ? time.ms : value;
}

/** An enum member's name, or the text that stands for it, in lower case. */
export function asName(value: Datum): Datum {
  const member = tagged(value);
  const name = member?.kind === 'enum' ? member.name : value;
  return typeof name === 'string' ? name.toLowerCase() : name;
}

export function asBytes(value: Datum): Datum {
  return value instanceof Uint8Array ? new Uint8Array(value) : value;
}

export const text = (bytes: Uint8Array | string): string => Buffer.from(bytes).toString();

/** Text and bytes that a wrong character set, or a trip through text, would spoil. */
export const awkwardText = 'é 世界 🙂';
export const awkwardBytes = Uint8Array.of(0, 0xff, 0xfe, 0x80, 0xfb, 10);
