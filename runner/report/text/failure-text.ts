import type { TestResult } from '../../results/types.js';

/** Why a test did not pass, as lines of plain text. */
export function failureText({ reason, failure, cases = [] }: TestResult): string[] {
  const unsaid = failure && !reason?.includes(failure.message);
  return [
    reason,
    unsaid ? failure.message : undefined,
    failure?.check && `Check: ${failure.check}`,
    failure?.expected !== undefined && `Expected: ${failure.expected}`,
    failure?.actual !== undefined && `Actual: ${failure.actual}`,
    ...cases.filter((each) => each.status !== 'pass').map((each) => `Case ${each.name}: ${each.status}`),
  ].flatMap((line) => line || []);
}

/** The shortest account of why a test did not pass. */
export function shortReason({ reason, failure }: TestResult): string {
  return reason ?? failure?.message ?? '';
}
