import { statuses, type TestResult } from './types.js';

/** The statuses, with a pass that needed a workaround and a failure that has a `blockedBy` counted apart. */
export const standings = ['pass', 'adapted', ...statuses.filter((status) => status !== 'pass'), 'blocked'] as const;
export type Standing = (typeof standings)[number];

export function standingOf({
  status,
  adapted,
  blockedBy,
}: Pick<TestResult, 'status' | 'adapted' | 'blockedBy'>): Standing {
  if (status === 'pass' && adapted?.length) return 'adapted';
  return blockedBy && (status === 'fail' || status === 'deviation') ? 'blocked' : status;
}

/** One thing that stopped tests of other clauses. With no `specPoints`, it is not the SDK's fault. */
export interface Cause {
  cause: string;
  specPoints: string[];
  tests: TestResult[];
}

/** Each cause once, those that stop the most tests first. */
export function causesOf(tests: Iterable<TestResult>): Cause[] {
  const causes = new Map<string, Cause>();
  for (const test of tests) {
    if (standingOf(test) !== 'blocked') continue;
    const { cause, specPoints } = test.blockedBy!;
    if (!causes.get(cause)?.tests.push(test)) causes.set(cause, { cause, specPoints, tests: [test] });
  }
  return [...causes.values()].sort((a, b) => b.tests.length - a.tests.length);
}
