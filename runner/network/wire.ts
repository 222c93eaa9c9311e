import { Decoder, Encoder } from '@msgpack/msgpack';
import { memberNumbered } from '../spec/index.js';

export type Format = 'json' | 'msgpack';

export const contentTypes: Record<Format, string> = { json: 'application/json', msgpack: 'application/x-msgpack' };

/** A decoded ProtocolMessage, as plain data with numbers for its enumerations. */
export type WireMessage = Record<string, unknown>;

export function formatOf(contentType: string | undefined): Format {
  return contentType?.includes('msgpack') ? 'msgpack' : 'json';
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array);
}

/** JSON has no bytes, so they go as base64, and a message says so in its `encoding` as the service would. */
function withoutBytes(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (Array.isArray(value)) return value.map(withoutBytes);
  if (!isObject(value)) return value;
  const fields = Object.fromEntries(Object.entries(value).map(([name, field]) => [name, withoutBytes(field)]));
  if (value.data instanceof Uint8Array) fields.encoding = value.encoding ? `${value.encoding}/base64` : 'base64';
  return fields;
}

export function encodeJson(value: unknown): string {
  return JSON.stringify(withoutBytes(value) ?? null);
}

const encoder = new Encoder({ ignoreUndefined: true });
const decoder = new Decoder();

export function encodeMsgpack(value: unknown): Uint8Array {
  return encoder.encode(value);
}

export function encodeWire(value: unknown, format: Format): string | Uint8Array {
  return format === 'json' ? encodeJson(value) : encodeMsgpack(value);
}

export function decodeWire(data: string | Uint8Array, format: Format): unknown {
  if (format === 'msgpack') return decoder.decode(typeof data === 'string' ? Buffer.from(data) : data);
  return JSON.parse(typeof data === 'string' ? data : Buffer.from(data).toString());
}

/** What a WebSocket's URL asks for. It holds for every frame: JSON may travel in binary frames too. */
export function connectionFormat(url: string): Format {
  return new URLSearchParams(url.replace(/^[^?]*/, '')).get('format') === 'msgpack' ? 'msgpack' : 'json';
}

export function decodeFrame(data: string | Uint8Array, format: Format): WireMessage {
  if (format === 'msgpack' && typeof data === 'string') throw new TypeError('it is text, and the format is msgpack');
  const message = decodeWire(data, format);
  if (!isObject(message)) throw new TypeError('the frame does not hold an object');
  return message;
}

/** A sender may leave out a zero, which is HEARTBEAT. */
export function actionName(message: WireMessage): string {
  const action = message.action ?? 0;
  return (typeof action === 'number' && memberNumbered('ProtocolMessageAction', action)) || String(action);
}
