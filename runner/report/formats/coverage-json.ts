import { passedAsWritten, servicesOf } from '../model/describe-run.js';
import { revisionsOf } from '../model/notices.js';
import { isWhole } from '../model/runs.js';
import type { Cell, Column, Report } from '../model/types.js';

/** The format is described in docs/reference/reports.md. One point stands on each line, which keeps diffs readable. */
export function coverageJson({ columns, points, notices, hasCatalogue }: Report): string {
  const head = { schemaVersion: 1, catalogue: hasCatalogue, notices, sdks: columns.map(describeColumn) };
  const entries = points.map(({ id, area, catalogued, retired, optional, successors, tests, cells }) => {
    const sdks: Record<string, Cell> = {};
    cells.forEach((cell, index) => (sdks[columns[index]!.slug] = cell));
    return { id, area, catalogued, retired, optional, successors, tests: tests.map((test) => test.id), sdks };
  });
  const lines = JSON.stringify(entries).slice(1, -1).replaceAll('},{"id":', '},\n    {"id":');
  return `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "points": [\n    ${lines}\n  ]\n}\n`;
}

function describeColumn(column: Column): object {
  const common = { id: column.slug, kind: column.kind, revisions: revisionsOf(column) };
  if (column.kind === 'translated') {
    const { name, tests, translated } = column.suite;
    return { ...common, name, tests: tests.length, translated: translated.size };
  }
  const { run } = column;
  return {
    ...common,
    name: run.name,
    version: run.version,
    complete: isWhole(run),
    missingShards: run.missingShards,
    services: servicesOf(run),
    tests: run.outcomes.size,
    counts: run.counts,
    standings: run.standings,
    causes: run.causes.map(({ cause, specPoints, tests }) => ({ cause, specPoints, tests: tests.map(({ id }) => id) })),
    passedAsWritten: passedAsWritten(run),
  };
}
