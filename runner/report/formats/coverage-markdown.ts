import { groupBy } from '../model/order.js';
import { isLive, reachOf } from '../model/points.js';
import type { Cell, Column, Point, Report } from '../model/types.js';
import { markdownDocument, markdownTable, markdownText } from '../text/markdown.js';
import { percent } from '../text/words.js';
import { causesMarkdown, noticesMarkdown, totalsMarkdown } from './summary-markdown.js';

const legend =
  'A cell says `pass` only when every test that names the point passed, and `adapted` when some needed a workaround. ' +
  '`partial` means that some passed and the rest could not or did not run. `blocked` means that a cause elsewhere ' +
  'stopped them, so the point is undecided. Otherwise it gives the worst status. The figures are tests passed (or ' +
  'translated) out of those that name the point.';

/** Holds no clause text, date or path, so that it can be checked in and changes only when a verdict does. */
export function coverageMarkdown(report: Report): string {
  const { columns } = report;
  const live = report.points.filter((point) => isLive(point, report.hasCatalogue));
  const reach = reachOf(report.points).map(({ file, live: all, tested }) => {
    return [markdownText(file), all, tested, percent(tested, all)];
  });
  const areas = groupBy(
    report.points.filter((point) => isTested(point) || !point.retired),
    (point) => point.area,
  );
  return markdownDocument([
    '# Spec coverage',
    noticesMarkdown(report.notices),
    totalsMarkdown(columns),
    report.hasCatalogue && markdownTable(['Features spec', 'Live points', 'Named by these tests', 'Share'], reach, 1),
    causesMarkdown(columns, '##'),
    '## By area',
    'An SDK meets a point when it passes every test that names the point, with no workaround.',
    areaTable(live, columns),
    '## By spec point',
    legend,
    ...[...areas].flatMap(([area, points]) => areaSection(area, points, columns)),
  ]);
}

function isTested(point: Point): boolean {
  return point.tests.length > 0;
}

function areaTable(live: Point[], columns: Column[]): string {
  const row = (name: string, points: Point[]): (string | number)[] => [
    name,
    points.length,
    points.filter(isTested).length,
    ...columns.map((column, index) => {
      const wanted = column.kind === 'run' ? 'pass' : 'translated';
      return points.filter((point) => point.cells[index]?.status === wanted).length;
    }),
  ];
  const rows = [...groupBy(live, (point) => point.area)].map(([area, points]) => row(markdownText(area), points));
  const labels = columns.map(({ kind, label }) => (kind === 'run' ? 'Met by ' : '') + markdownText(label));
  return markdownTable(['Area', 'Points', 'Tested', ...labels], [...rows, row('**All**', live)], 1);
}

function areaSection(area: string, points: Point[], columns: Column[]): (string | false)[] {
  const rows = points
    .filter(isTested)
    .map((point) => [pointName(point), ...point.cells.map((cell) => cellText(cell, point.tests.length))]);
  const untested = points.filter((point) => !isTested(point));
  return [
    `### ${markdownText(area)}`,
    rows.length > 0 && markdownTable(['Spec point', ...columns.map(({ label }) => markdownText(label))], rows),
    untested.length > 0 && `No test: ${untested.map(pointName).join(', ')}.`,
  ];
}

function pointName({ id, retired, optional, successors }: Point): string {
  const replaced = successors.length > 0 ? `; see ${successors.join(', ')}` : '';
  return markdownText(retired ? `${id} (retired${replaced})` : optional ? `${id} (optional)` : id);
}

function cellText({ status, passed, translated, adapted, blocked, blocks }: Cell, total: number): string {
  const stands = ['fail', 'error', 'deviation', 'fixed'].includes(status) ? `**${status}**` : status;
  const apart = [adapted && `${adapted} adapted`, blocked && `${blocked} blocked`, blocks && `blocks ${blocks} more`];
  return [`${stands} ${translated ?? passed}/${total}`, ...apart.filter(Boolean)].join(', ');
}
