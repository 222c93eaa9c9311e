import type { Results } from '../../results/index.js';
import { plural, printableLine } from '../../support/index.js';
import { causesMarkdown, totalsMarkdown } from '../formats/summary-markdown.js';
import { buildReport } from '../model/build-report.js';
import { runColumns } from '../model/columns.js';
import { groupBy } from '../model/order.js';
import type { CellStatus, Report } from '../model/types.js';
import { markdownDocument, markdownTable, markdownText } from '../text/markdown.js';
import type { Coverage } from './build-coverage.js';

/** How some SDKs stand on the points that a coverage's tests name. */
export interface Verdicts {
  report: Report;
  sdks: { sdk: string; points: Partial<Record<CellStatus, string[]>>; causes: CauseOf[] }[];
}

interface CauseOf {
  cause: string;
  specPoints: string[];
  tests: string[];
}

export function buildVerdicts({ points, unknown }: Coverage, results: Results[]): Verdicts {
  const named = [...points, ...unknown].filter(({ tests }) => tests.length > 0).map(({ id }) => id);
  const report = buildReport(results);
  const cells = new Map(report.points.map((point) => [point.id, point.cells]));
  const sdks = runColumns(report.columns).map(({ label, run }, column) => ({
    sdk: label,
    points: Object.fromEntries(groupBy(named, (id) => cells.get(id)?.[column]?.status ?? 'not-run')),
    causes: run.causes.map((cause) => ({ ...cause, tests: cause.tests.map(({ id }) => id) })),
  }));
  return { report, sdks };
}

export function verdictsText({ sdks }: Verdicts): string {
  const lines = sdks.flatMap(({ sdk, points, causes }) => [
    '',
    `${sdk}, by spec point: ${Object.entries(points)
      .map(([status, ids]) => `${ids.length} ${status}`)
      .join(', ')}`,
    ...causes.map(
      ({ cause, specPoints, tests }) =>
        `  ${cause} (${specPoints.join(', ') || 'not the SDK'}) blocks ${plural(tests.length, 'test')}`,
    ),
  ]);
  return `${lines.map(printableLine).join('\n')}\n`;
}

export function verdictsMarkdown({ report, sdks }: Verdicts): string {
  const rows = sdks.flatMap(({ sdk, points }) =>
    Object.entries(points).map(([status, ids]) => [markdownText(sdk), status, markdownText(ids.join(', '))]),
  );
  return `\n${markdownDocument([
    '## Verdicts',
    totalsMarkdown(report.columns),
    markdownTable(['SDK', 'Status', 'Spec points'], rows),
    causesMarkdown(report.columns, '###'),
  ])}`;
}
