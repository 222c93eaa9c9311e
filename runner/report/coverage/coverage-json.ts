import type { SpecTest } from '../../spec/index.js';
import { type Coverage, groupBy, tally } from './build-coverage.js';

const idsOf = (tests: SpecTest[]): string[] => [...new Set(tests.map(({ id }) => id))];

export function coverageJson({ points, unknown }: Coverage): object {
  const named = unknown.map(({ id, tests }) => ({ id, tests: idsOf(tests) }));
  const head = { schemaVersion: 1, catalogue: points.length > 0 };
  if (!head.catalogue)
    return { ...head, files: [], points: named.map((each) => ({ ...each, retired: false })), unknown: [] };
  return {
    ...head,
    files: groupBy(points, ({ file }) => file).map(([file, own]) => ({ file, ...tally(own) })),
    points: points.map(({ id, file, line, area, text, parent, optional, retired, successors, tests }) => {
      return { id, file, line, area, text, parent, optional, retired, successors, tests: idsOf(tests) };
    }),
    unknown: named,
  };
}
