import { type Standing, standingOf, standings, type Status, statuses, type TestResult } from '../../results/index.js';
import type { Counts } from './types.js';

/** Where one status has to stand for several, it is the first of these that occurs. */
export const worstFirst: readonly Status[] = [
  'fail',
  'error',
  'deviation',
  'fixed',
  'spec-error',
  'unsupported',
  'pass',
];

export function countStatuses(tests: Iterable<{ status: Status }>): Counts {
  const counts = Object.fromEntries(statuses.map((status) => [status, 0])) as Counts;
  for (const { status } of tests) counts[status]++;
  return counts;
}

export function countStandings(tests: Iterable<TestResult>): Record<Standing, number> {
  const counts = Object.fromEntries(standings.map((standing) => [standing, 0])) as Record<Standing, number>;
  for (const test of tests) counts[standingOf(test)]++;
  return counts;
}

/** The SDK did not do what the test says, whether or not that was known. */
export function isFailure(status: Status): boolean {
  return status === 'fail' || status === 'deviation';
}
