import { standings } from '../../results/index.js';
import { runColumns } from '../model/columns.js';
import { caveatsOf, describeService, passedAsWritten, shortRevision } from '../model/describe-run.js';
import { revisionsOf } from '../model/notices.js';
import type { Column, Notice } from '../model/types.js';
import { markdownCode, markdownTable, markdownText } from '../text/markdown.js';

export function noticesMarkdown(notices: Notice[]): string {
  return notices
    .map(({ level, message }) => `> **${level === 'warning' ? 'Warning' : 'Note'}:** ${markdownText(message)}`)
    .join('\n>\n');
}

/** What stopped the blocked tests, each cause once. Empty when none is blocked. */
export function causesMarkdown(columns: Column[], hashes: string): string {
  const rows = runColumns(columns).flatMap(({ label, run }) =>
    run.causes.map(({ cause, specPoints, tests }) => [
      markdownText(label),
      markdownText(cause),
      markdownText(specPoints.join(', ')) || 'not the SDK',
      tests.length,
    ]),
  );
  if (rows.length === 0) return '';
  return `${hashes} What blocks other tests\n\n${markdownTable(['SDK', 'Cause', 'Charged to', 'Tests blocked'], rows, 3)}`;
}

/** A table of the runs' totals, and one of the hand-translated suites. */
export function totalsMarkdown(columns: Column[]): string {
  const revision = (column: Column): string =>
    revisionsOf(column).map(shortRevision).map(markdownCode).join(', ') || 'not recorded';
  const runs = runColumns(columns).map((column) => {
    const { run } = column;
    const caveats = caveatsOf(run).join(', ');
    return [
      markdownText(column.label) + (caveats && ` (**${caveats}**)`),
      revision(column),
      markdownText(describeService(run)),
      run.outcomes.size,
      ...standings.map((standing) => run.standings[standing]),
      passedAsWritten(run),
      run.standings.pass - passedAsWritten(run),
    ];
  });
  const suites = columns.flatMap((column) => {
    if (column.kind !== 'translated') return [];
    const { name, tests, translated } = column.suite;
    return [[markdownText(name), revision(column), tests.length, translated.size, tests.length - translated.size]];
  });
  const runsHeader = ['SDK', 'Spec revision', 'Service', 'Tests', ...standings, 'pass as written', 'pass with errata'];
  const suitesHeader = ['Hand-translated suite', 'Spec revision', 'Tests', 'translated', 'untranslated'];
  return [
    runs.length > 0 && markdownTable(runsHeader, runs, 3),
    suites.length > 0 && markdownTable(suitesHeader, suites, 2),
  ]
    .filter(Boolean)
    .join('\n\n');
}
