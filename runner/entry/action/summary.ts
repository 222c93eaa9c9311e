import {
  causesMarkdown,
  type Diff,
  diffMarkdown,
  markdownCode,
  markdownDocument,
  markdownTable,
  markdownText,
  noticesMarkdown,
  type Outcome,
  type Report,
  shorten,
  shortReason,
  totalsMarkdown,
} from '../../report/index.js';

/** A test that fails the job. */
export interface Problem extends Outcome {
  sdk: string;
}

const mostRows = 100;

export function summaryMarkdown(report: Report, problems: Problem[], diff?: Diff, changed?: string): string {
  const rows = problems.map(({ sdk, test }) => {
    const { file, line } = test.failure ?? test;
    const reason = markdownText(shorten(shortReason(test), 300));
    return [markdownCode(test.id), markdownText(sdk), test.status, markdownCode(`${file}:${line}`), reason];
  });
  return markdownDocument([
    '## UTS results',
    noticesMarkdown(report.notices.filter((notice) => notice.kind !== 'no-catalogue')),
    totalsMarkdown(report.columns),
    changed,
    causesMarkdown(report.columns, '###'),
    rows.length > 0 && `### To look at (${rows.length})`,
    limitedTable(['Test', 'SDK', 'Status', 'Where', 'Reason'], rows),
    diff && diffMarkdown(diff, mostRows).trimEnd(),
  ]);
}

export function limitedTable(header: string[], rows: string[][], most = mostRows): string {
  if (rows.length === 0) return '';
  const rest = rows.length > most ? `\n\nAnd ${rows.length - most} more.` : '';
  return markdownTable(header, rows.slice(0, most)) + rest;
}
