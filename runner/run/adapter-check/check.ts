import { inspect, isDeepStrictEqual } from 'node:util';
import type { SessionOptions } from '../../sdk/index.js';
import type { Probe } from './probe.js';

/** What was seen is not what the protocol asks for. The SDK could be the cause, so another way may be tried. */
export class Mismatch extends Error {}

/** The SDK lacks what a check would need. That is for the specs to judge. */
export class Skipped extends Error {}

/** The check is of an optional part of the protocol, which this adapter does not use. */
export class Inapplicable extends Error {}

/** Opens a session, which is closed when the way ends. */
export type OpenProbe = (options?: Partial<SessionOptions>) => Probe;

export type Way = (open: OpenProbe) => Promise<void> | void;

export interface Check {
  title: string;
  /** Of several ways through the SDK, one is enough: the adapter has done its part, and the rest is the SDK's. */
  run: Way | Way[];
  /** Every Ably SDK has what one of the ways needs, so an adapter that finds none is hiding it. */
  essential?: true;
}

export function show(value: unknown): string {
  return inspect(value, { compact: true, depth: 6, breakLength: Infinity, maxStringLength: 200, maxArrayLength: 20 });
}

export function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Mismatch(problem);
}

export function same(actual: unknown, expected: unknown, what: string): void {
  demand(isDeepStrictEqual(actual, expected), `${what} is ${show(actual)}, and should be ${show(expected)}`);
}

/** One way for each item. */
export function through<Item>(items: readonly Item[], way: (probe: Probe, item: Item) => Promise<void>): Way[] {
  return items.map((item) => (open) => way(open(), item));
}
