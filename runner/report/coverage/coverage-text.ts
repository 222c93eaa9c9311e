import { percent } from '../text/words.js';
import { plural } from '../../support/index.js';
import { type Coverage, groupBy, strayPoints, tally } from './build-coverage.js';

export function coverageText(coverage: Coverage): string {
  const files = groupBy(coverage.points, ({ file }) => file).flatMap(([file, points]) => {
    const total = tally(points);
    const areas = groupBy(points, ({ area }) => area).flatMap(([area, own]) => {
      const { tested, live } = tally(own);
      return live > 0 ? [`${`${tested}/${live}`.padStart(10)} ${percent(tested, live).padStart(4)}  ${area}`] : [];
    });
    const named = `${total.tested} of ${plural(total.live, 'live point')} named by a test`;
    return [
      `${file}: ${named} (${percent(total.tested, total.live)}), ${points.length - total.live} retired`,
      ...areas,
      '',
    ];
  });
  const judged = coverage.points.length > 0;
  const stray = strayPoints(coverage).map(({ id, note, tests }) => {
    return `  ${id}  ${plural(tests.length, 'test')}${judged ? `  (${note})` : ''}`;
  });
  const title = judged ? 'Named by tests, but retired or unknown' : 'Named by tests';
  return [...files, ...(stray.length > 0 ? [title, ...stray, ''] : [])].join('\n');
}
