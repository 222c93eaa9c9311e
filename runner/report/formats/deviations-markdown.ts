import { type Standing, standingOf } from '../../results/index.js';
import { runColumns } from '../model/columns.js';
import { serviceOf } from '../model/describe-run.js';
import { groupBy } from '../model/order.js';
import { findSuspects } from '../model/suspects.js';
import type { Outcome, Report, RunColumn } from '../model/types.js';
import { unsaid } from '../text/failure-text.js';
import { markdownCode, markdownDocument, markdownTable, markdownText } from '../text/markdown.js';
import { rerunCommand } from '../text/rerun-command.js';
import { shorten } from '../text/words.js';
import { noticesMarkdown, totalsMarkdown } from './summary-markdown.js';

const sections: { status: Standing; heading: string; write(outcomes: Outcome[]): string[] }[] = [
  { status: 'fail', heading: 'New failures', write: inFull },
  { status: 'error', heading: 'Harness errors', write: inFull },
  { status: 'fixed', heading: 'Fixed: remove these from the baseline', write: byReason },
  { status: 'deviation', heading: 'Known deviations', write: inFull },
  { status: 'blocked', heading: 'Blocked by a cause outside their own clauses', write: byCause },
  { status: 'adapted', heading: 'Passed with a workaround', write: byCause },
  { status: 'spec-error', heading: 'Spec errors', write: byReason },
  { status: 'unsupported', heading: 'Unsupported', write: byReason },
];

const longest = 1000;

/** Every test that did not pass, by SDK and status. */
export function deviationsMarkdown(report: Report): string {
  const columns = runColumns(report.columns);
  const suspects = findSuspects(report).map(({ test, sameLine }) => [
    markdownCode(test.id),
    markdownCode(`${test.file}:${test.line}`),
    sameLine ? 'yes' : 'no',
  ]);
  return markdownDocument([
    '# Deviations',
    'Every test that did not pass. This is a report, not a baseline: `uts run --update-deviations` writes those.',
    noticesMarkdown(report.notices.filter((notice) => notice.kind !== 'no-catalogue')),
    totalsMarkdown(columns),
    ...(suspects.length > 0
      ? ['## Likely spec faults: every SDK fails', markdownTable(['Test', 'Spec', 'At the same line'], suspects)]
      : []),
    ...columns.flatMap(sdkSection),
  ]);
}

function sdkSection({ label, run }: RunColumn): string[] {
  const byStatus = groupBy(run.outcomes.values(), ({ test }) =>
    // A failure that no baseline lists is news, whatever its cause.
    test.status === 'fail' ? 'fail' : standingOf(test),
  );
  const body = sections.flatMap(({ status, heading, write }) => {
    const outcomes = byStatus.get(status);
    return outcomes ? [`### ${heading} (${outcomes.length})`, ...write(outcomes)] : [];
  });
  return [`## ${markdownText(label)}`, ...(body.length > 0 ? body : ['No test that ran has any status but `pass`.'])];
}

function inFull(outcomes: Outcome[]): string[] {
  return outcomes.flatMap((outcome) => {
    const { id, file, line, specPoints, reason, failure, errata, deviation, blockedBy, adapted, staleErrata } =
      outcome.test;
    const fields: [string, string | undefined, (text: string) => string][] = [
      ['Spec points', specPoints.join(', '), markdownText],
      ['Known as', deviation, markdownText],
      ['Blocked by', blockedBy?.cause, markdownText],
      ['Workarounds', adapted?.join(', '), markdownText],
      ['Where', `${failure?.file ?? file}:${failure?.line ?? line}`, markdownCode],
      ['Reason', reason, markdownText],
      ['Failure', unsaid(failure?.message, reason), markdownText],
      ['Check', unsaid(failure?.check, reason), markdownCode],
      ['Expected', failure?.expected, markdownCode],
      ['Actual', failure?.actual, markdownCode],
      ['Errata', errata.join(', '), markdownText],
      ['Stale errata', staleErrata?.join(', '), markdownText],
      ['Service', serviceOf(outcome), markdownText],
      ['Rerun', rerunCommand(outcome), markdownCode],
    ];
    const items = fields.flatMap(([name, text, write]) => (text ? `- ${name}: ${write(shorten(text, longest))}` : []));
    return [`#### ${markdownCode(id)}`, items.join('\n')];
  });
}

function byReason(outcomes: Outcome[]): string[] {
  return grouped(outcomes, ({ test }) => test.reason ?? '');
}

function byCause(outcomes: Outcome[]): string[] {
  return grouped(outcomes, ({ test }) => test.blockedBy?.cause ?? test.adapted?.join(', ') ?? '');
}

function grouped(outcomes: Outcome[], reasonOf: (outcome: Outcome) => string): string[] {
  const items = [...groupBy(outcomes, reasonOf)].flatMap(([reason, group]) => [
    `- ${markdownText(shorten(reason, longest)) || 'No reason recorded'}`,
    ...group.map(({ test }) => {
      const { file, line } = test.failure ?? test;
      return `  - ${markdownCode(test.id)} at ${markdownCode(`${file}:${line}`)}`;
    }),
  ]);
  return [items.join('\n')];
}
