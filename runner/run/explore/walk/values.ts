// The names, IDs and payloads that walks use. The first of each list is the plainest, and shrinking moves towards it.
import type { Format } from '../../../network/index.js';
import type { Plain } from './plain.js';

export const channelNames = [
  'room',
  'room',
  'chat:lobby',
  'café ☕/a b?c#d%20',
  '__proto__',
  'constructor',
  '0',
  'a+b&c=d',
];
export const clientIds = ['me', 'me', 'user:1', 'zoë 😀', 'a+b&c=d%20', '__proto__', 'toString', '0'];
export const messageNames = ['event', 'event', 'a:b', 'größe 😀', '__proto__', 'constructor', 'attached', '0'];

export const payloads: Plain[] = [
  'hello',
  '',
  'naïve 😀 "quoted" \\ \n',
  '{"looks":"like json"}',
  'aGVsbG8=',
  { nested: { list: [1, 2.5, null, false], text: 'é' } },
  {},
  [],
  [0, 'one'],
  new Uint8Array([0, 255, 128, 10]),
  new Uint8Array(0),
  null,
];

/** Payloads that hold a number, by which a presence message on the wire is traced to its call. */
export const numberedPayloads: ((number: number) => Plain)[] = [
  (number) => `data ${number}`,
  (number) => `"é😀" ${number}`,
  (number) => [number],
  (number) => new Uint8Array([255, 0, number >> 8, number & 255]),
];

export function payloadKind(data: Plain): 'none' | 'text' | 'bytes' | 'json' {
  if (data === null) return 'none';
  return typeof data === 'string' ? 'text' : data instanceof Uint8Array ? 'bytes' : 'json';
}

/** A payload as it travels (RSL4). */
export function encoded(data: Plain, format: Format): { data?: Plain; encoding?: string } {
  if (data === null) return {};
  if (payloadKind(data) === 'json') return { data: JSON.stringify(data), encoding: 'json' };
  if (data instanceof Uint8Array && format === 'json') {
    return { data: Buffer.from(data).toString('base64'), encoding: 'base64' };
  }
  return { data };
}

/** Every way in which an SDK may send a payload, rightly or not. Which it was is another invariant's concern. */
export function wireForms(data: Plain): Plain[] {
  if (typeof data === 'string') return [data];
  return [encoded(data, 'json').data ?? null, data];
}
