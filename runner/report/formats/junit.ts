import { standingOf, type Status, type TestResult } from '../../results/index.js';
import { runColumns } from '../model/columns.js';
import { describeService } from '../model/describe-run.js';
import type { Notice, Outcome, Report, RunColumn } from '../model/types.js';
import { failureText, shortReason } from '../text/failure-text.js';
import { rerunCommand } from '../text/rerun-command.js';
import { xmlElement, xmlText } from '../text/xml.js';

type Child = 'failure' | 'error' | 'skipped';

/** Only `pass` has no child, and only the statuses that fail a run are failures or errors. */
const children: Record<Status, Child | undefined> = {
  pass: undefined,
  fail: 'failure',
  fixed: 'failure',
  error: 'error',
  deviation: 'skipped',
  'spec-error': 'skipped',
  unsupported: 'skipped',
};

interface Case {
  child?: Child;
  durationMs: number;
  xml: string;
}

/** Jenkins's schema forbids attributes that other readers use, such as a case's `file`. */
export type JunitForm = 'common' | 'jenkins';

/** @param merging Whether all shards should be here. One shard's own report is not in error for lacking the others. */
export function junitXml({ columns, notices }: Report, merging: boolean, form: JunitForm = 'common'): string {
  const suites = runColumns(columns).map((column) => {
    const own = notices.filter((notice) => notice.level === 'warning' && (notice.sdk ?? column.label) === column.label);
    const gaps = own.filter(({ kind }) => kind === 'interrupted' || (merging && kind === 'missing-shards'));
    const cases = [
      ...gaps.map((notice) => gapCase(column, notice)),
      ...[...column.run.outcomes.values()].map((outcome) => testCase(column, outcome, form)),
    ];
    const content = indented([properties(column, own), ...cases.map(({ xml }) => xml)], 2);
    return { cases, xml: xmlElement('testsuite', { name: column.label, ...totals(cases) }, content) };
  });
  const overall = totals(suites.flatMap(({ cases }) => cases));
  const attributes = { name: 'uts', ...overall, ...(form === 'jenkins' && { skipped: undefined }) };
  const content = indented(
    suites.map(({ xml }) => xml),
    1,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${xmlElement('testsuites', attributes, content)}\n`;
}

function properties({ run }: RunColumn, warnings: Notice[]): string {
  const entries = [
    ['service', describeService(run)],
    ...run.revisions.map((revision) => ['spec-revision', revision]),
    ...warnings.map(({ kind, message }) => [kind, message]),
  ];
  const elements = entries.map(([name, value]) => xmlElement('property', { name, value }));
  return xmlElement('properties', {}, indented(elements, 3));
}

function testCase({ slug }: RunColumn, outcome: Outcome, form: JunitForm): Case {
  const { id, file, line, status, failure, assertions, durationMs = 0 } = outcome.test;
  const child = outcome.test.unlisted ? 'failure' : children[status];
  const classname = `${slug}.${file.replace(/\.md$/, '').replaceAll('/', '.')}`;
  const attributes = {
    name: id,
    classname,
    ...(form === 'common' && { file, line, assertions }),
    time: seconds(durationMs),
  };
  if (!child) {
    const notes = notesOnPass(outcome.test);
    return { durationMs, xml: xmlElement('testcase', attributes, notes.length > 0 ? indented(notes, 3) : '') };
  }

  const place = `${failure?.file ?? file}:${failure?.line ?? line}`;
  const body = [place, ...failureText(outcome.test), `Rerun: ${rerunCommand(outcome)}`].join('\n');
  const message = `${standingOf(outcome.test)}: ${shortReason(outcome.test)}`;
  const inner = xmlElement(child, { message, type: child === 'skipped' ? undefined : status }, xmlText(body));
  return { child, durationMs, xml: xmlElement('testcase', attributes, indented([inner], 3)) };
}

/** `flakyFailure` is how Surefire and Jenkins record a failure that a retry did not repeat. */
function notesOnPass({ flaky, adapted }: TestResult): string[] {
  return [
    flaky && xmlElement('flakyFailure', { message: flaky.reason, type: 'flaky' }),
    adapted?.length && xmlElement('system-out', {}, xmlText(`Adapted by workarounds: ${adapted.join(', ')}`)),
  ].flatMap((note) => note || []);
}

/** Without it, a JUnit viewer would show part of a run as a green one. */
function gapCase({ slug }: RunColumn, { kind, message }: Notice): Case {
  const error = xmlElement('error', { message, type: kind });
  const xml = xmlElement('testcase', { name: `incomplete run: ${kind}`, classname: slug }, indented([error], 3));
  return { child: 'error', durationMs: 0, xml };
}

function totals(cases: Case[]): Record<string, string | number> {
  const count = (child: Child): number => cases.filter((each) => each.child === child).length;
  const time = seconds(cases.reduce((sum, each) => sum + each.durationMs, 0));
  return { tests: cases.length, failures: count('failure'), errors: count('error'), skipped: count('skipped'), time };
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

function indented(elements: string[], depth: number): string {
  return `${elements.map((element) => `\n${'  '.repeat(depth)}${element}`).join('')}\n${'  '.repeat(depth - 1)}`;
}
