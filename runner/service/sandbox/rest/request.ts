import type { IncomingMessage } from 'node:http';
import { type Credentials, credentialsInQuery } from '../auth/authenticate.js';
import { ServiceError } from '../errors.js';
import { decode } from '../wire/codec.js';
import type { Format } from '../wire/dialect.js';

/** Split by hand, since URL parsing would resolve a channel named "..". A request for a proxy has an origin too. */
export function targetOf({ url = '/' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [, path = '', query] = /^(?:[a-z]+:\/\/[^/?]*)?([^?]*)(?:\?(.*))?$/is.exec(url) ?? [];
  return { path, query: new URLSearchParams(query) };
}

export function isSecure({ socket }: IncomingMessage): boolean {
  return 'encrypted' in socket;
}

export function replyFormat({ headers }: IncomingMessage, query: URLSearchParams): Format {
  return (query.get('envelope') ?? query.get('format') ?? headers.accept?.split(',')[0])?.includes('msgpack')
    ? 'msgpack'
    : 'json';
}

export async function readBody(request: IncomingMessage, limit: number, mostValues?: number): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  // An oversized body is read to its end and dropped, so that the client gets the answer and not a reset.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) <= limit) chunks.push(chunk);
  }
  if (size > limit) throw new ServiceError('bodyTooLarge', `A request body has at most ${limit} bytes`);
  if (size === 0) return undefined;
  const format = request.headers['content-type']?.includes('msgpack') ? 'msgpack' : 'json';
  return decode(Buffer.concat(chunks), format, 'invalidBody', mostValues);
}

export function credentialsOf({ headers: { authorization } }: IncomingMessage, query: URLSearchParams): Credentials {
  if (authorization === undefined) return credentialsInQuery(query);
  const [, scheme, value] = /^(basic|bearer) +(\S+)$/i.exec(authorization) ?? [];
  if (!scheme || !value) throw new ServiceError('invalidHeader', 'The Authorization header must be Basic or Bearer');
  if (scheme.toLowerCase() === 'basic') return { key: fromBase64(value) };
  // RSA3b: base64 is optional. Every token has a dot, which base64 lacks.
  return { token: value.includes('.') ? value : fromBase64(value) };
}

/** RSA7e2. */
export function declaredClientId({ headers }: IncomingMessage): string | undefined {
  const encoded = headers['x-ably-clientid'];
  return encoded === undefined ? undefined : fromBase64(String(encoded));
}

function fromBase64(encoded: string): string {
  return Buffer.from(encoded, 'base64').toString();
}
