import { isDeepStrictEqual } from 'node:util';
import { causesOf, type Results } from '../../results/index.js';
import { compareNaturally, distinct, groupBy, inSpecOrder } from './order.js';
import { countStandings, countStatuses, worstFirst } from './statuses.js';
import type { Outcome, Run } from './types.js';

/** Files further apart than this are separate runs, so that yesterday's shard never fills today's gap. */
const sittingMs = 12 * 60 * 60 * 1000;

/** Sorts results files into runs, oldest first. Undated files count as older, in the order given. */
export function groupIntoRuns(files: Results[]): Run[] {
  const newestFirst = files.toSorted((a, b) => timeOf(a) - timeOf(b)).reverse();
  const groups: Results[][] = [];
  for (const file of newestFirst) {
    const isCopy = (part: Results): boolean => part.startedAt === file.startedAt && isDeepStrictEqual(part, file);
    if (groups.some((parts) => parts.some(isCopy))) continue;
    const home = groups.find((parts) => parts.every((part) => belongTogether(part, file)));
    if (home) home.unshift(file);
    else groups.push([file]);
  }
  return groups.reverse().map(mergeParts);
}

export function inOneSitting(a: { startedAt?: string }, b: { startedAt?: string }): boolean {
  return !timeOf(a) || !timeOf(b) || Math.abs(timeOf(a) - timeOf(b)) <= sittingMs;
}

export function timeOf({ startedAt }: { startedAt?: string }): number {
  return Date.parse(startedAt ?? '') || 0;
}

export function isWhole(run: Run): boolean {
  return run.missingShards.length === 0 && run.interrupted.length === 0;
}

function belongTogether(a: Results, b: Results): boolean {
  return a.sdk.name === b.sdk.name && a.sdk.version === b.sdk.version && inOneSitting(a, b) && !repeats(a, b);
}

/** Whether two files are attempts at the same work, rather than parts of it. */
function repeats(a: Results, b: Results): boolean {
  const [first, second] = [a.shard ?? whole, b.shard ?? whole];
  if (first.count === second.count && first.index !== second.index) return false;
  if (a.spec && b.spec && selectionOf(a) === selectionOf(b)) return true;
  const ids = new Set(a.tests.map((test) => test.id));
  return a.tests.length === b.tests.length && b.tests.every((test) => ids.has(test.id));
}

const whole = { index: 1, count: 1 };

function selectionOf({ spec, filters }: Results): string {
  const { tiers, grep, errata, points, lines, changed, failed } = filters ?? {};
  return JSON.stringify([spec?.sources.toSorted(), tiers?.toSorted(), grep, errata, points, lines, changed, failed]);
}

function mergeParts(parts: Results[]): Run {
  const merged = new Map<string, Outcome>();
  const conflicts: string[] = [];
  for (const part of parts) {
    for (const test of part.tests) {
      const other = merged.get(test.id)?.test;
      if (other && other.status !== test.status) conflicts.push(test.id);
      if (!other || worstFirst.indexOf(test.status) <= worstFirst.indexOf(other.status)) {
        merged.set(test.id, { test, part });
      }
    }
  }
  const outcomes = [...merged.values()].sort((a, b) => inSpecOrder(a.test, b.test));
  const tests = outcomes.map(({ test }) => test);
  const { name, version } = parts[0]!.sdk;
  return {
    name,
    version,
    parts,
    outcomes: new Map(outcomes.map((outcome) => [outcome.test.id, outcome])),
    counts: countStatuses(tests),
    standings: countStandings(tests),
    causes: causesOf(tests),
    missingShards: missingShards(parts),
    interrupted: parts.filter((part) => !part.complete || part.tests.length < (part.planned ?? 0)),
    conflicts: distinct(conflicts),
    revisions: distinct(parts.flatMap((part) => part.spec?.revision ?? [])),
    startedAt: parts.find(timeOf)?.startedAt,
  };
}

/** Beyond this many, the rest of the missing shards go unnamed. */
const mostNamedShards = 1000;

function missingShards(parts: Results[]): string[] {
  // Shards on different machines may reach the same specs by different paths, so only a path's end is compared.
  const splitOf = ({ spec, filters, shard }: Results): string =>
    JSON.stringify([shard?.count, filters, spec?.sources.map((path) => path.split(/[\\/]/).filter(Boolean).slice(-2))]);
  const missing: string[] = [];
  for (const shards of groupBy(parts, splitOf).values()) {
    const present = new Set(shards.map((part) => (part.shard ?? whole).index));
    const { count } = shards[0]!.shard ?? whole;
    for (let index = 1; index <= count && missing.length < mostNamedShards; index++) {
      if (!present.has(index)) missing.push(`${index}/${count}`);
    }
  }
  return missing.sort(compareNaturally);
}
