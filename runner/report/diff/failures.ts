import type { CaseResult, TestResult } from '../../results/index.js';
import { isFailure } from '../model/statuses.js';

/** For each place where a test failed, what it found there. A failure that a baseline lays on the spec counts. */
export function failuresOf(test: TestResult): Map<string, string> {
  const failed = ({ status }: CaseResult | TestResult): boolean =>
    isFailure(status) || (status === 'spec-error' && test.deviation !== undefined);
  if (!failed(test)) return new Map();
  const cases = test.cases?.filter(failed) ?? [];
  return new Map(
    (cases.length > 0 ? cases : [{ ...test, name: '' }]).map(({ name, failure, reason }) => {
      // Line numbers shift as specs are edited, so a check is known by its text where that is recorded.
      const check = failure?.check === undefined ? [failure?.line] : [failure.check, failure.occurrence ?? 1];
      const found = failure?.actual === undefined ? [failure?.message ?? reason] : [failure.expected, failure.actual];
      return [JSON.stringify([name, ...check]), JSON.stringify(found)];
    }),
  );
}

/** `moved` is a failure at a check, or in a case, that did not fail. Undefined unless both failed, and differently. */
export function howFailureChanged(old: TestResult, now: TestResult): 'moved' | 'fewer' | 'value' | undefined {
  const [before, after] = [failuresOf(old), failuresOf(now)];
  if (before.size === 0 || after.size === 0) return undefined;
  if ([...after.keys()].some((place) => !before.has(place))) return 'moved';
  if (after.size < before.size) return 'fewer';
  return [...after].some(([place, found]) => before.get(place) !== found) ? 'value' : undefined;
}
