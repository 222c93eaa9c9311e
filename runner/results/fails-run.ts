import type { Status, TestResult } from './types.js';

const failsWhen: Record<Status, 'always' | 'strict' | 'never'> = {
  pass: 'never',
  fail: 'always',
  deviation: 'never',
  fixed: 'always',
  'spec-error': 'strict',
  unsupported: 'strict',
  error: 'always',
};

/** Whether a judged test makes the run fail. */
export function failsRun({ status, unlisted }: Pick<TestResult, 'status' | 'unlisted'>, strict: boolean): boolean {
  return failsWhen[status] === 'always' || (failsWhen[status] === 'strict' && (strict || unlisted === true));
}

/** The test says nothing of the SDK, though the harness did its work. */
export function isUndecided(status: Status): status is 'spec-error' | 'unsupported' {
  return failsWhen[status] === 'strict';
}
