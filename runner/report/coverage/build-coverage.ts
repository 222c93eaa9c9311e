import type { Catalogue, SpecPoint, SpecTest } from '../../spec/index.js';

export interface CoveredPoint extends SpecPoint {
  tests: SpecTest[];
}

export interface Coverage {
  points: CoveredPoint[];
  /** Points that tests name and no features spec has. */
  unknown: { id: string; tests: SpecTest[] }[];
}

/** Live points, and how many of them some test names. */
export interface Tally {
  live: number;
  tested: number;
}

/** A test covers exactly the points that it names: not their parents, nor their children. */
export function buildCoverage(catalogue: Catalogue, tests: SpecTest[]): Coverage {
  const testsOf = new Map<string, SpecTest[]>();
  for (const test of tests) {
    for (const id of test.specPoints) testsOf.set(id, [...(testsOf.get(id) ?? []), test]);
  }
  return {
    points: catalogue.points.map((point) => ({ ...point, tests: testsOf.get(point.id) ?? [] })),
    unknown: [...testsOf].filter(([id]) => !catalogue.byId.has(id)).map(([id, named]) => ({ id, tests: named })),
  };
}

export function tally(points: CoveredPoint[]): Tally {
  const live = points.filter(({ retired }) => !retired);
  return { live: live.length, tested: live.filter(({ tests }) => tests.length > 0).length };
}

export function groupBy<T>(items: T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}

/** The points that tests should no longer name, each with what is wrong with it. */
export function strayPoints({ points, unknown }: Coverage): { id: string; note: string; tests: SpecTest[] }[] {
  const retired = points.filter((point) => point.retired && point.tests.length > 0);
  return [
    ...retired.map(({ id, successors, tests }) => {
      return { id, note: successors.length > 0 ? `retired; now ${successors.join(', ')}` : 'retired', tests };
    }),
    ...unknown.map(({ id, tests }) => ({ id, note: 'not in the features specs', tests })),
  ];
}
