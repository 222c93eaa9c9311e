import { type Standing, standingOf } from '../../results/index.js';
import { compareNaturally, groupBy } from './order.js';
import type { Cell, Clause, Column, KnownTest, Point, Reach } from './types.js';

/** The clauses in their own order, then the points that only tests name. */
export function buildPoints(clauses: Clause[] | undefined, tests: KnownTest[], columns: Column[]): Point[] {
  const testsOf = new Map<string, KnownTest[]>();
  for (const test of tests) {
    for (const id of test.specPoints) if (!testsOf.get(id)?.push(test)) testsOf.set(id, [test]);
  }
  // Field by field: spreading thousands of clauses takes longer than writing every report.
  const toPoint = (clause: Clause, catalogued: boolean): Point => {
    const { id, file, area, text, parent, retired, optional, successors } = clause;
    const named = testsOf.get(id) ?? [];
    const cells = named.length === 0 ? [] : columns.map((column) => cellOf(column, id, named));
    return { id, file, area, text, parent, retired, optional, successors, catalogued, tests: named, cells };
  };
  const known = new Set(clauses?.map((clause) => clause.id));
  const unknown = [...testsOf.keys()].filter((id) => !known.has(id)).sort(compareNaturally);
  return [
    ...(clauses ?? []).map((clause) => toPoint(clause, true)),
    ...unknown.map((id) => {
      const area = clauses ? 'Not in the features specs' : (/^[A-Z]+/.exec(id)?.[0] ?? 'Other');
      return toPoint({ id, area, text: '', retired: false, optional: false, successors: [] }, false);
    }),
  ];
}

/** Whether coverage is measured against a point. Without the features specs, it is against all that tests name. */
export function isLive(point: Point, hasCatalogue: boolean): boolean {
  return !point.retired && (point.catalogued || !hasCatalogue);
}

export function reachOf(points: Point[]): Reach[] {
  const live = points.filter((point) => isLive(point, true));
  return [...groupBy(live, (point) => point.file ?? '')].map(([file, own]) => {
    return { file, live: own.length, tested: own.filter((point) => point.tests.length > 0).length };
  });
}

/** A cell shows the first of these that it has. */
const wrong: Standing[] = ['fail', 'error', 'deviation', 'fixed'];
const undecided: Standing[] = ['blocked', 'spec-error', 'unsupported'];

function cellOf(column: Column, point: string, tests: KnownTest[]): Cell {
  if (column.kind === 'translated') {
    const translated = tests.filter((test) => column.suite.translated.has(test.id)).length;
    return { status: translated > 0 ? 'translated' : 'untranslated', passed: 0, translated };
  }
  const { outcomes, causes } = column.run;
  const found = tests.flatMap(({ id }) => outcomes.get(id)?.test ?? []).map(standingOf);
  const count = (standing: Standing): number => found.filter((each) => each === standing).length;
  const [passed, adapted, blocked] = [count('pass'), count('adapted'), count('blocked')];
  const stopped = causes.flatMap((cause) => (cause.specPoints.includes(point) ? cause.tests : []));
  const shown = [...found, ...stopped.map(({ status }) => status)];
  const held = passed + adapted === tests.length ? (adapted > 0 ? 'adapted' : 'pass') : 'partial';
  const status =
    wrong.find((standing) => shown.includes(standing)) ??
    (passed + adapted > 0 ? held : (undecided.find((standing) => found.includes(standing)) ?? 'not-run'));
  return {
    status,
    passed,
    ...(adapted > 0 && { adapted }),
    ...(blocked > 0 && { blocked }),
    ...(stopped.length > 0 && { blocks: stopped.length }),
  };
}
