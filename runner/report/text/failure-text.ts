import { blameText, type TestResult } from '../../results/index.js';

/** Why a test did not pass, as lines of plain text. */
export function failureText(test: TestResult): string[] {
  const { reason, failure, cases = [] } = test;
  return [
    reason,
    unsaid(failure?.message, reason),
    unsaid(failure?.check, reason),
    failure?.expected !== undefined && `Expected: ${failure.expected}`,
    failure?.actual !== undefined && `Actual: ${failure.actual}`,
    failure?.stack && `The SDK's stack:\n${failure.stack}`,
    ...cases.filter((each) => each.status !== 'pass').map((each) => `Case ${each.name}: ${each.status}`),
    ...blameText(test),
  ].flatMap((line) => line || []);
}

/** `text`, unless the reason already says it. */
export function unsaid(text: string | undefined, reason: string | undefined): string | undefined {
  return text && reason?.includes(text) ? undefined : text;
}

/** The shortest account of why a test did not pass. */
export function shortReason({ reason, failure }: TestResult): string {
  return reason ?? failure?.message ?? '';
}
