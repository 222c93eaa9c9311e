import type { TestResult } from '../../../results/index.js';

const inFull = 3;

/**
 * Of many tests that are undecided or broken for one reason, such as a missing module, a few are shown in full.
 * Gives those to show, and a line for each reason that has more.
 */
export function foldAlike(tests: TestResult[]): { shown: TestResult[]; folded: string[] } {
  const alike = new Map<string, number>();
  const shown = tests.filter(({ status, unlisted, reason = '' }) => {
    if (!unlisted && status !== 'error') return true;
    const key = `${status} for the same reason: ${reason.split('\n')[0]}`;
    return alike.set(key, (alike.get(key) ?? 0) + 1).get(key)! <= inFull;
  });
  const folded = [...alike].flatMap(([key, count]) => (count > inFull ? `And ${count - inFull} more ${key}` : []));
  return { shown, folded };
}
