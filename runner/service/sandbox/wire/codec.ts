import { Encoder, ExtData } from '@msgpack/msgpack';
import { decodeMsgpack } from '../../../support/index.js';
import { type ErrorKind, ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import type { Format } from './dialect.js';

const encoder = new Encoder({ ignoreUndefined: true });

export function encode(value: unknown, format: Format): string | Uint8Array {
  return format === 'json' ? JSON.stringify(value) : encoder.encode(value);
}

/** Decodes a client's bytes to a value that every other client can be sent, in either format. */
export function decode(bytes: Buffer, format: Format, refusal: ErrorKind, mostValues: number = limits.values): unknown {
  try {
    return portable(format === 'json' ? decodeJson(bytes, mostValues) : decodeMsgpack(bytes, mostValues), 0);
  } catch (error) {
    throw new ServiceError(refusal, `Unreadable ${format}: ${(error as Error).message}`);
  }
}

const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = Buffer.from('"\\,[{');

function decodeJson(bytes: Buffer, mostValues: number): unknown {
  // A value follows a comma or an opening bracket that is outside any string.
  let [values, inString] = [0, false];
  for (let at = 0; bytes.length > mostValues && at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) inString = !inString;
    else if (byte === BACKSLASH) at++;
    else if (inString || (byte !== COMMA && byte !== BRACKET && byte !== BRACE)) continue;
    else if (++values > mostValues) throw new Error(`more than ${mostValues} values`);
  }
  return JSON.parse(bytes.toString());
}

function portable(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return wellFormed(value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint8Array) return Buffer.from(value);
  // JavaScript's MessagePack encoders write `undefined` as extension 0.
  if (value instanceof ExtData && value.type === 0) return null;
  if (value instanceof ExtData || value instanceof Date) throw new Error('extension types are not allowed');
  if (depth >= limits.nesting) throw new Error(`nested deeper than ${limits.nesting} levels`);
  if (Array.isArray(value)) return value.map((item) => portable(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [wellFormed(key), portable(item, depth + 1)]));
}

/** A lone surrogate has no UTF-8 form, and would break a subscriber's decoder. */
function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, '\uFFFD');
}
