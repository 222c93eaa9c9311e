import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import type { Call, Reply } from './route.js';

const DEFAULT_LIMIT = 100;
const credentialParameters = ['key', 'accessToken', 'access_token'];

interface Listing<T> {
  /** Unique, and orders the items. A page starts after a key, so it is unaffected by items that come and go. */
  key(item: T): string;
  render(item: T): unknown;
  direction?: 'forwards' | 'backwards';
  mostItems?: number;
}

export function page<T>(call: Call, items: T[], listing: Listing<T>): Reply {
  const { key, render, direction = 'forwards', mostItems = limits.pageSize } = listing;
  const { query } = call;
  const limit = integer(query, 'limit') ?? DEFAULT_LIMIT;
  if (limit < 1 || limit > mostItems) {
    throw new ServiceError('invalidParameter', `The limit must be between 1 and ${mostItems}`);
  }
  const forwards = choice(query, 'direction', ['forwards', 'backwards'], direction) === 'forwards';
  const precedes = (a: string, b: string): boolean => (forwards ? a < b : a > b);
  const cursor = query.get('cursor');
  const remaining = items
    .map((item) => ({ item, position: key(item) }))
    .filter(({ position }) => cursor === null || precedes(cursor, position))
    .sort((a, b) => (precedes(a.position, b.position) ? -1 : 1));

  const links = [link(call, 'first', limit, null), link(call, 'current', limit, cursor)];
  if (remaining.length > limit) links.push(link(call, 'next', limit, remaining[limit - 1]?.position ?? null));
  return { body: remaining.slice(0, limit).map(({ item }) => render(item)), headers: { Link: links } };
}

/** Both ends are inclusive. */
export function timeRange(query: URLSearchParams): { start: number; end: number } {
  const [start, end] = [integer(query, 'start') ?? 0, integer(query, 'end') ?? Infinity];
  if (start > end) throw new ServiceError('invalidParameter', 'The start must not be after the end');
  return { start, end };
}

export function choice<T extends string>(query: URLSearchParams, name: string, choices: T[], fallback: T): T {
  const value = (query.get(name) || fallback) as T;
  if (!choices.includes(value))
    throw new ServiceError('invalidParameter', `The ${name} must be one of ${choices.join(', ')}`);
  return value;
}

/** A filter that compares each of the named query parameters that is given with the item's field. */
export function matching<T>(
  query: URLSearchParams,
  fields: Record<string, (item: T) => unknown>,
): (item: T) => boolean {
  return (item) => Object.entries(fields).every(([name, field]) => !query.get(name) || query.get(name) === field(item));
}

function integer(query: URLSearchParams, name: string): number | undefined {
  const value = query.get(name);
  if (!value) return undefined;
  if (!/^\d+$/.test(value))
    throw new ServiceError('invalidParameter', `The ${name} must be a whole number, not "${value}"`);
  return Number(value);
}

function link({ path, query }: Call, rel: string, limit: number, cursor: string | null): string {
  const parameters = new URLSearchParams(query);
  for (const name of [...credentialParameters, 'cursor', 'request_id']) parameters.delete(name);
  parameters.set('limit', String(limit));
  if (cursor !== null) parameters.set('cursor', cursor);
  // Not every SDK reads "+" as a space.
  return `<./${path.split('/').at(-1)}?${String(parameters).replaceAll('+', '%20')}>; rel="${rel}"`;
}
