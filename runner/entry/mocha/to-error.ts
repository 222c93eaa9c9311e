import { join } from 'node:path';
import { AssertionError } from 'chai';
import type { TestResult } from '../../results/index.js';
import type { OpenRun } from '../../run/index.js';
import { printable, printableLine } from '../../support/index.js';
import { formatTestBody } from '../cli/terminal/format-test.js';
import { noColours } from '../cli/terminal/style.js';

/** What mocha shows for a test that fails the run. Its stack is the line in the Markdown. */
export function toError(test: TestResult, root: string, run: OpenRun): Error {
  const { failure, status, reason = '' } = test;
  const headline = printableLine((failure?.message ?? reason).split('\n')[0]!);
  const message = `${status === 'fail' ? '' : `${status}: `}${headline}\n\n${formatTestBody(test, run, noColours)}\n`;
  const { expected, actual } = failure ?? {};
  const compared =
    expected === undefined || actual === undefined
      ? { showDiff: false }
      : { showDiff: true, expected: printable(expected), actual: printable(actual) };
  const error = status === 'fail' ? new AssertionError(message, compared) : new Error(message);
  const { file, line } = failure ?? test;
  error.stack = `${error.name}: ${message}\n    at ${printableLine(join(root, file))}:${line}:${failure?.column ?? 1}`;
  return error;
}
