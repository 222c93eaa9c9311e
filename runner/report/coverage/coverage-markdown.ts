import { markdownCode, markdownDocument, markdownTable, markdownText } from '../text/markdown.js';
import { percent } from '../text/words.js';
import type { SpecTest } from '../../spec/index.js';
import { type Coverage, type CoveredPoint, groupBy, strayPoints, tally } from './build-coverage.js';

const testList = (tests: SpecTest[]): string => tests.map(({ id }) => markdownCode(id)).join(', ');

export function coverageMarkdown(coverage: Coverage): string {
  const judged = coverage.points.length > 0;
  const stray = strayPoints(coverage).map(({ id, note, tests }) => {
    return [markdownText(id), judged ? markdownText(note) : '', testList(tests)];
  });
  return markdownDocument([
    '# Spec point coverage',
    'A test covers the points that its Test ID and its requirement table name.',
    ...groupBy(coverage.points, ({ file }) => file).flatMap(([file, points]) => fileBlocks(file, points)),
    stray.length > 0 && (judged ? '## Named by tests, but retired or unknown' : '## Named by tests'),
    stray.length > 0 && markdownTable(['Spec point', 'Note', 'Tests'], stray),
  ]);
}

function fileBlocks(file: string, points: CoveredPoint[]): string[] {
  const live = points.filter(({ retired }) => !retired);
  const areas = groupBy(live, ({ area }) => area);
  const summary = [...areas, ['All', live] as const].map(([area, own]) => {
    const { tested } = tally(own);
    return [markdownText(area), own.length, tested, percent(tested, own.length)];
  });
  return [
    `## ${markdownText(file)}`,
    markdownTable(['Area', 'Live points', 'Tested', 'Share'], summary, 1),
    ...areas.flatMap(([area, own]) => [
      `### ${markdownText(area)}`,
      markdownTable(
        ['Spec point', 'Tests'],
        own.map(({ id, optional, tests }) => [optional ? `${id} (optional)` : id, testList(tests) || 'none']),
      ),
    ]),
  ];
}
