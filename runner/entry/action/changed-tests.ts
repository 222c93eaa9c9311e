import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  findCheckouts,
  markdownCode,
  markdownText,
  type Report,
  runColumns,
  shorten,
  shortReason,
} from '../../report/index.js';
import type { TestResult } from '../../results/index.js';
import { type Edit, editedTests } from '../../spec/index.js';
import { plural, UsageError } from '../../support/index.js';
import { limitedTable } from './summary.js';

function cellOf(test: TestResult | undefined): string {
  if (!test) return 'not run';
  if (test.status === 'pass') return test.flaky ? 'pass (flaky)' : 'pass';
  const status = test.blockedBy ? `${test.status}, blocked` : test.status;
  return `**${status}** ${markdownText(shorten(shortReason(test), 120))}`;
}

/** A row for each test that is new or changed since a git ref, with a column for each SDK. */
export async function changedTestsMarkdown(report: Report, ref: string): Promise<string> {
  const columns = runColumns(report.columns);
  const outcomes = columns.flatMap(({ run }) => [...run.outcomes.values()]);
  const parts = new Set(outcomes.map(({ part }) => part));
  const roots = new Set([...parts].flatMap(({ spec }) => findCheckouts(spec, process.cwd())));
  if (outcomes.length > 0 && roots.size === 0)
    throw new UsageError('BAD_INPUT', 'The input changed needs the specs that ran. Check them out in this job.');
  const files = [...new Set(outcomes.map(({ test }) => test.file))];
  const edits = new Map<string, Edit>();
  for (const root of roots) {
    const own = files.filter((file) => existsSync(join(root, file)));
    for (const [id, edit] of own.length > 0 ? await editedTests(root, own, ref) : []) edits.set(id, edit);
  }

  const bySdk = columns.map(({ run }) => new Map([...run.outcomes.values()].map(({ test }) => [test.id, test])));
  const rows = [...edits].map(([id, edit]) => [markdownCode(id), edit, ...bySdk.map((tests) => cellOf(tests.get(id)))]);
  const others = new Set(outcomes.flatMap(({ test }) => (edits.has(test.id) ? [] : test.id))).size;
  return [
    `### New and changed tests (${rows.length})`,
    limitedTable(['Test', 'Edit', ...columns.map(({ label }) => markdownText(label))], rows, 1000),
    rows.length === 0 && `No test that ran differs from ${markdownCode(ref)}.`,
    others > 0 && `The totals also count ${plural(others, 'other test')}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
