import { isUndecided } from '../fails-run.js';
import type { TestResult } from '../types.js';
import { judge, listsUndecided } from './judge.js';
import type { DeviationsFile } from './read-deviations.js';

/** Judges a whole run. One that decided nothing is green only if its deviations file, of any format, lists every test. */
export function judgeRun(
  tests: TestResult[],
  file: DeviationsFile | undefined,
  options: { runDeviations: boolean },
): TestResult[] {
  const decidedNothing = tests.every(({ status }) => isUndecided(status));
  return tests.map((test) => {
    const judged = judge(test, file, options);
    return decidedNothing && !listsUndecided(file, test) ? { ...judged, unlisted: true } : judged;
  });
}
