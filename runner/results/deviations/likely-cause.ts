import type { Failure, TestResult } from '../types.js';
import { tidy } from './listing.js';

/** The failure that stands for a test: its own, else that of its first failing case. */
export function mainFailure(test: TestResult): Failure | undefined {
  return test.failure ?? test.cases?.find(({ status }) => status === test.status)?.failure;
}

/**
 * Tests with the same key probably have one cause. A telling symptom (a missing member, an exception, a wrong error
 * code) groups tests from anywhere. A commonplace one, such as a wrong count, groups only tests of one clause.
 */
export function likelyCause(test: TestResult): string {
  const failure = mainFailure(test);
  const message = general(failure?.message ?? test.reason ?? '');
  if (test.status !== 'fail') return `${test.status} ${message}`;
  if (test.blockedBy) return test.blockedBy.cause;
  const clause = /^[A-Z]+\d+/.exec(test.specPoints[0] ?? '')?.[0] ?? test.file;
  if (failure?.actual === undefined) return /^(waited|succeeded)/.test(message) ? `${clause} ${message}` : message;

  const { expected = '', actual, check = '' } = failure;
  if (expected === 'no error') return withoutNumbers(actual);
  const isErrorCode = (text: string): boolean => /^[4-9]\d{4}$/.test(text);
  if (isErrorCode(expected) && isErrorCode(actual)) return `code ${expected} ${actual}`;
  const subject = /^[A-Z_]+ (\S+)/.exec(check)?.[1] ?? check;
  const member = /(\w+)\W*$/.exec(subject.replace(/\[\d+\]/g, ''))?.[1];
  return `${clause} ${member} ${general(actual)}`;
}

/** Text less the numbers and quoted values that differ from test to test. */
function general(text: string): string {
  return withoutNumbers(text).replace(/"[^"]*"/g, '""');
}

/** Error codes stay. */
function withoutNumbers(text: string): string {
  return tidy(text).replace(/\b\d+\b/g, (digits) => (digits.length === 5 ? digits : '0'));
}
