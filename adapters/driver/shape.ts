/** Checks on the JSON that a driver sends. */

/** A driver broke the protocol. The message completes "The driver …". */
export class ProtocolViolation extends Error {}

export type Json = Record<string, unknown>;

export function excerpt(text: string): string {
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

export function wrong(value: unknown, what: string, expected: string): never {
  const found = value === undefined ? 'nothing' : excerpt(JSON.stringify(value));
  throw new ProtocolViolation(`sent ${found} as ${what}, which must be ${expected}`);
}

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function object(value: unknown, what: string): Json {
  return isObject(value) ? value : wrong(value, what, 'an object');
}

export function list(value: unknown, what: string): unknown[] {
  return Array.isArray(value) ? value : wrong(value, what, 'a list');
}

export function string(value: unknown, what: string): string {
  return typeof value === 'string' ? value : wrong(value, what, 'a string');
}

export function number(value: unknown, what: string): number {
  return typeof value === 'number' ? value : wrong(value, what, 'a number');
}

export function integer(value: unknown, what: string): number {
  return Number.isSafeInteger(value) ? (value as number) : wrong(value, what, 'an integer');
}

export function boolean(value: unknown, what: string): boolean {
  return typeof value === 'boolean' ? value : wrong(value, what, 'true or false');
}

export function bytes(value: unknown, what: string): Uint8Array {
  const decoded = Buffer.from(string(value, what), 'base64');
  return decoded.toString('base64') === value ? new Uint8Array(decoded) : wrong(value, what, 'padded standard base64');
}

export function mapValues<From, To>(
  record: Record<string, From>,
  convert: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value, name)]));
}

export function strings(value: unknown, what: string): Record<string, string> {
  return mapValues(object(value, what), (item, name) => string(item, `${what}.${name}`));
}
