import { isAbsolute, join, relative } from 'node:path';
import { blameText, type TestResult } from '../../../results/index.js';
import type { OpenRun } from '../../../run/index.js';
import { printable, printableLine } from '../../../support/index.js';
import { formatFailure } from './format-failure.js';
import { formatTrace } from './format-trace.js';
import { paint, type Colours } from './style.js';

const namedCases = 8;

/** A test's verdict in full: where, the code, the wire exchange, and how to run it again. */
export function formatTest(test: TestResult, run: OpenRun, colours: Colours): string {
  const heading = `${colours.bold(paint(test.status, test.status.toUpperCase(), colours))} ${printableLine(test.id)}`;
  return `${heading}\n${formatTestBody(test, run, colours)}`;
}

export function formatTestBody(test: TestResult, run: OpenRun, colours: Colours): string {
  const { failure, status, reason = '' } = test;
  const { file, line } = failure ?? test;
  const job = run.jobs.find((each) => each.test.id === test.id && each.test.file === test.file);
  const notes = [
    ...(test.deviation ? [`Deviation: ${test.deviation}`] : []),
    ...blameText({ ...test, staleErrata: undefined }),
    ...(job?.test.staleErrata ?? []).map(({ name, message }) => `Stale erratum ${name}: ${message}`),
    ...(test.errata.length > 0 ? [`Errata: ${test.errata.join(', ')}`] : []),
    ...(test.warnings ?? []).map(({ message }) => `Warning: ${message}`),
  ];
  const paragraphs = [
    [colours.cyan(printableLine(`${pathOf(file, job?.file.root, run)}:${line}`))],
    failure ? formatFailure(failure, colours) : reason ? printable(reason).split('\n') : [],
    // An error's reason may hold a stack or a driver's output as well.
    failure && status === 'error' && reason !== failure.message ? printable(reason).split('\n') : [],
    failure?.stack
      ? [
          "The SDK's stack:",
          ...printable(failure.stack)
            .split('\n')
            .map((frame) => `  ${frame}`),
        ]
      : [],
    formatCases(test),
    formatTrace(test.trace ?? [], run.settings.trace, colours),
    notes.map(printableLine),
    status === 'pass' || status === 'fixed' ? [] : [`Rerun: ${printableLine(run.rerun.command(test.id))}`],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((text) => text && `  ${text}`).join('\n'))
    .join('\n\n');
}

function formatCases({ cases = [] }: TestResult): string[] {
  const others = cases.filter(({ status }) => status !== 'pass');
  if (others.length === 0) return [];
  const lines = others.slice(0, namedCases).map(({ name, status, failure, reason = '' }) => {
    const why = failure ? `line ${failure.line}: ${failure.message}` : reason;
    return `  ${printableLine(`${name}: ${status}, ${why.split('\n')[0]}`)}`;
  });
  const more = others.length > namedCases ? [`  and ${others.length - namedCases} more`] : [];
  return [`${others.length} of ${cases.length} cases did not pass:`, ...lines, ...more];
}

/** A spec's path from the working folder, so that a terminal can open it. */
function pathOf(file: string, root: string | undefined, { settings }: OpenRun): string {
  if (root === undefined || isAbsolute(file)) return file;
  const path = join(root, file);
  const near = relative(settings.cwd, path);
  return near.length <= path.length ? near : path;
}
