import { z } from 'zod';
import { ServiceError } from '../errors.js';
import { validate } from '../wire/validate.js';

// prettier-ignore
const operations = [
  'publish', 'subscribe', 'presence', 'history', 'stats', 'channel-metadata', 'privileged-headers',
  'push-subscribe', 'push-admin', 'object-subscribe', 'object-publish', 'annotation-subscribe', 'annotation-publish',
  'message-update-own', 'message-update-any', 'message-delete-own', 'message-delete-any',
] as const;

export type Operation = (typeof operations)[number];

const schema = z.record(
  z.string().min(1),
  z
    .array(z.enum([...operations, '*']))
    .min(1)
    .refine(
      (list) => !list.includes('*') || list.every((each) => each === '*'),
      '"*" cannot go with another operation',
    ),
);

/** Which operations are allowed on which resources. */
export class Capability {
  private constructor(private readonly grants: [resource: string, operations: string[]][]) {}

  static parse(source: unknown): Capability {
    let value = source;
    try {
      if (typeof source === 'string') value = JSON.parse(source);
    } catch {
      throw new ServiceError('badRequest', 'A capability must be JSON, such as {"*":["subscribe"]}');
    }
    return new Capability(Object.entries(validate(schema, value, 'capability', 'badRequest')));
  }

  /** Without a channel: whether any resource allows the operation. */
  allows(operation: Operation, channel?: string): boolean {
    return this.grants.some(
      ([resource, allowed]) =>
        (allowed.includes('*') || allowed.includes(operation)) && (channel === undefined || covers(resource, channel)),
    );
  }

  require(operation: Operation, channel?: string): void {
    if (this.allows(operation, channel)) return;
    const place = channel === undefined ? '' : ` on channel "${channel}"`;
    throw new ServiceError('notPermitted', `These credentials lack the ${operation} capability${place}`);
  }

  names(resource: string): boolean {
    return this.grants.some(([granted]) => granted === resource);
  }

  /** What is left of a token's requested capability under this one, its key's. */
  narrow(requested: Capability): Capability {
    const grants = new Map<string, string[]>();
    for (const [ours, allowed] of this.grants) {
      for (const [theirs, wanted] of requested.grants) {
        const resource = overlap(ours, theirs);
        const shared = wanted.includes('*')
          ? allowed
          : wanted.filter((op) => allowed.includes('*') || allowed.includes(op));
        if (resource !== undefined && shared.length) grants.set(resource, [...(grants.get(resource) ?? []), ...shared]);
      }
    }
    if (!grants.size) throw new ServiceError('notPermitted', 'The key allows nothing of the requested capability');
    return new Capability([...grants]);
  }

  /** The canonical form: resources and operations sorted, no white space. */
  toString(): string {
    const sorted = this.grants.toSorted(([a], [b]) => (a < b ? -1 : 1));
    const entries = sorted.map(([name, ops]) => [name, ops.includes('*') ? ['*'] : [...new Set(ops)].sort()]);
    return JSON.stringify(Object.fromEntries(entries));
  }
}

function split(resource: string): { qualifier: string; segments: string[] } {
  const [, qualifier = '', name = ''] = /^(?:\[([^\]]*)\])?(.*)$/s.exec(resource) ?? [];
  return { qualifier, segments: name.split(':') };
}

/** `*` stands for one segment of a name, or at the end for one or more. */
export function covers(resource: string, channel: string): boolean {
  const pattern = split(resource);
  const { qualifier, segments } = split(channel);
  if (pattern.qualifier !== '*' && pattern.qualifier !== qualifier) return false;
  const spare = segments.length - pattern.segments.length;
  if (spare < 0 || (spare > 0 && pattern.segments.at(-1) !== '*')) return false;
  return pattern.segments.every((segment, index) => segment === '*' || segment === segments[index]);
}

/** The pattern that covers exactly the channels that both cover. */
function overlap(first: string, second: string): string | undefined {
  const both = (a = '*', b = '*'): string | undefined => (a === '*' ? b : b === '*' || a === b ? a : undefined);
  const [a, b] = [split(first), split(second)];
  const [short, long] = a.segments.length <= b.segments.length ? [a.segments, b.segments] : [b.segments, a.segments];
  if (short.length < long.length && short.at(-1) !== '*') return undefined;
  const qualifier = both(a.qualifier, b.qualifier);
  const segments = long.map((segment, index) => both(segment, short[index]));
  if (qualifier === undefined || segments.includes(undefined)) return undefined;
  return (qualifier && `[${qualifier}]`) + segments.join(':');
}
