import type { Status } from './types.js';

const failsWhen: Record<Status, 'always' | 'strict' | 'never'> = {
  pass: 'never',
  fail: 'always',
  deviation: 'never',
  fixed: 'always',
  'spec-error': 'strict',
  unsupported: 'strict',
  error: 'always',
};

/** Whether a test with this status makes the run fail. */
export function failsRun(status: Status, strict: boolean): boolean {
  return failsWhen[status] === 'always' || (strict && failsWhen[status] === 'strict');
}
