import type { SdkOrigin } from '../../sdk/index.js';
import { standingOf } from '../../results/index.js';
import { caveatsOf, describeService, passedAsWritten, serviceOf, shortRevision } from '../model/describe-run.js';
import { revisionsOf } from '../model/notices.js';
import { groupBy } from '../model/order.js';
import { isLive, reachOf } from '../model/points.js';
import { timeOf } from '../model/runs.js';
import { findSuspects } from '../model/suspects.js';
import type { CellStatus, Column, Report, Run } from '../model/types.js';
import { rerunCommand } from '../text/rerun-command.js';
import { causesIn } from './causes.js';
import type { DashboardData, Detail, SdkData, Trend } from './types.js';

const origins: Record<SdkOrigin['kind'], string> = {
  option: 'given as --sdk',
  checkout: "the project's checkout",
  dependency: "the project's dependency",
  pinned: 'the release that uts pins',
};

export function dashboardData(report: Report): DashboardData {
  const { columns, tests, points, hasCatalogue, notices, history } = report;
  const indexOf = new Map(tests.map((test, index) => [test.id, index]));
  const causes = columns.flatMap((column, sdk) =>
    column.kind === 'run' ? causesIn(column.run, sdk, (id) => indexOf.get(id)!) : [],
  );
  return {
    sdks: columns.map(sdkData),
    tests: tests.map(({ id, title, file, line, tier, specPoints }) => {
      const flaky = columns.flatMap((column, sdk) =>
        column.kind === 'run' && column.run.outcomes.get(id)?.test.flaky ? sdk : [],
      );
      const statuses = columns.map((column) => statusIn(column, id));
      return { id, title, file, line, tier, specPoints, statuses, flaky: flaky.length > 0 ? flaky : undefined };
    }),
    points: points.map((point) => ({
      id: point.id,
      area: point.area,
      text: point.text,
      parent: point.parent,
      retired: point.retired,
      optional: point.optional,
      successors: point.successors,
      catalogued: point.catalogued,
      live: isLive(point, hasCatalogue),
      tests: point.tests.map((test) => indexOf.get(test.id)!),
      cells: point.cells.map(({ status, passed, translated }) => [status, translated ?? passed]),
    })),
    hasCatalogue,
    reach: reachOf(points),
    notices,
    suspects: findSuspects(report).map(({ test, sameLine }) => ({ test: indexOf.get(test.id)!, sameLine })),
    causes: causes.sort((a, b) => b.tests.length - a.tests.length),
    trends: trendsOf(history),
  };
}

/** One entry for each of the report's tests. Traces of passing tests stay in results.json: they would swamp the page. */
export function detailsOf(column: Column, { tests }: Report): (Detail | null)[] {
  if (column.kind !== 'run') return [];
  return tests.map(({ id }) => {
    const outcome = column.run.outcomes.get(id);
    if (!outcome) return null;
    const { status, assertions, reason, failure, cases, warnings, trace, errata, deviation } = outcome.test;
    const { blockedBy, adapted, flaky, staleErrata } = outcome.test;
    const common = {
      assertions,
      adapted,
      flaky,
      staleErrata,
      cases,
      warnings,
      errata: errata.length > 0 ? errata : undefined,
      service: serviceOf(outcome),
    };
    return status === 'pass'
      ? common
      : { ...common, reason, failure, deviation, blockedBy, trace, rerun: rerunCommand(outcome) };
  });
}

function statusIn(column: Column, id: string): CellStatus {
  if (column.kind === 'translated') return column.suite.translated.has(id) ? 'translated' : 'untranslated';
  const outcome = column.run.outcomes.get(id);
  return outcome ? standingOf(outcome.test) : 'not-run';
}

function sdkData(column: Column): SdkData {
  const common = { id: column.slug, label: column.label, revisions: revisionsOf(column).map(shortRevision) };
  if (column.kind === 'translated') {
    return { ...common, total: column.suite.tests.length, translated: column.suite.translated.size };
  }
  const { run } = column;
  const { standings: counts, startedAt } = run;
  const flaky = [...run.outcomes.values()].filter(({ test }) => test.flaky).length;
  const origin = run.parts[0]?.sdk.origin && origins[run.parts[0].sdk.origin.kind];
  const facts = { passedAsWritten: passedAsWritten(run), service: describeService(run), caveats: caveatsOf(run) };
  return { ...common, total: run.outcomes.size, run: { counts, startedAt, flaky, origin, ...facts } };
}

function trendsOf(history: Run[]): Trend[] {
  const dated = history.filter(timeOf).sort((a, b) => timeOf(a) - timeOf(b));
  return [...groupBy(dated, (run) => run.name)]
    .filter(([, runs]) => runs.length > 1)
    .map(([name, runs]) => ({
      name,
      runs: runs.map((run) => ({
        startedAt: run.startedAt!,
        version: run.version,
        revisions: run.revisions.map(shortRevision),
        total: run.outcomes.size,
        counts: run.standings,
        service: describeService(run),
        caveats: caveatsOf(run),
      })),
    }));
}
