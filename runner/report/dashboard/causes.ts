import { likelyCause, type TestResult } from '../../results/index.js';
import { groupBy } from '../model/order.js';
import { isFailure } from '../model/statuses.js';
import type { Run } from '../model/types.js';
import { shortReason } from '../text/failure-text.js';
import type { CauseData } from './types.js';

/** A run's failures by cause: their entry in the deviations file or, with none, the likeness of their failure. */
export function causesIn(run: Run, sdk: number, indexOf: (id: string) => number): CauseData[] {
  const failed = [...run.outcomes.values()].map(({ test }) => test).filter(({ status }) => isFailure(status));
  return [...groupBy(failed, keyOf).values()].map((tests) => {
    const [first] = tests as [TestResult];
    const blocker = tests.find((test) => test.blockedBy)?.blockedBy;
    const own = tests.flatMap((test) => (test.blockedBy ? [] : test.specPoints));
    return {
      sdk,
      title: first.deviation ?? blocker?.cause ?? first.failure?.message ?? shortReason(first),
      listed: first.deviation !== undefined,
      specPoints: [...new Set([...(blocker?.specPoints ?? []), ...own])],
      tests: tests.map(({ id }) => indexOf(id)),
      blocked: tests.filter((test) => test.blockedBy).length,
    };
  });
}

/** A missing member fails its own tests and blocks others, all in the same words. */
function keyOf(test: TestResult): string {
  if (test.deviation !== undefined) return `entry ${test.deviation}`;
  if (test.blockedBy?.specPoints.length === 0) return test.blockedBy.cause;
  return likelyCause({ ...test, status: 'fail', blockedBy: undefined });
}
