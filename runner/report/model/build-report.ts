import type { Results } from '../../results/index.js';
import { chooseColumns } from './columns.js';
import { findNotices } from './notices.js';
import { inSpecOrder } from './order.js';
import { buildPoints } from './points.js';
import { groupIntoRuns } from './runs.js';
import type { Clause, Column, KnownTest, Notice, Report, TranslatedSuite } from './types.js';

const noCatalogue: Notice = {
  kind: 'no-catalogue',
  level: 'note',
  message:
    'The features specs were not found, so only the spec points that tests name are listed, with no clause text. ' +
    'Name them with uts report --features FILE.',
};

export function buildReport(files: Results[], suites: TranslatedSuite[] = [], clauses?: Clause[]): Report {
  const history = groupIntoRuns(files);
  const columns = chooseColumns(history, suites);
  const tests = knownTests(columns);
  return {
    columns,
    history,
    tests,
    points: buildPoints(clauses, tests, columns),
    hasCatalogue: clauses !== undefined,
    notices: [...findNotices(columns, history), ...(clauses ? [] : [noCatalogue])],
  };
}

/** Every test that any column knows. Where revisions differ on its spec points, it has them all. */
function knownTests(columns: Column[]): KnownTest[] {
  const known = new Map<string, KnownTest>();
  for (const column of columns) {
    const tests =
      column.kind === 'run' ? [...column.run.outcomes.values()].map(({ test }) => test) : column.suite.tests;
    for (const { id, title, file, line, tier, specPoints } of tests) {
      const test: KnownTest = known.get(id) ?? { id, title, file, line, tier, specPoints: [] };
      known.set(id, test);
      for (const point of specPoints) if (!test.specPoints.includes(point)) test.specPoints.push(point);
    }
  }
  return [...known.values()].sort(inSpecOrder);
}
