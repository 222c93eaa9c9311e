import type { TimedVerdict } from './workers/messages.js';
import type { Job } from './workers/plan.js';
import type { Results, TestResult } from '../results/index.js';
import { portablePath, version } from '../support/index.js';
import type { OpenRun } from './open-run.js';
import type { Settings } from './settings.js';

export function testResult({ test, refused = [] }: Job, given: TimedVerdict): TestResult {
  const { id, title, file, line, tier, specPoints, staleErrata = [] } = test;
  const { unusedErrata = [], ...verdict } = given;
  const errata = test.errata.filter((name) => !unusedErrata.includes(name));
  delete verdict.lack;
  if (refused.length > 0) verdict.staleWorkarounds = [...(verdict.staleWorkarounds ?? []), ...refused];
  const stale = staleErrata.length > 0 && { staleErrata: staleErrata.map(({ name }) => name) };
  return {
    id,
    title,
    file,
    line,
    tier,
    specPoints,
    ...verdict,
    errata,
    ...stale,
    ...(test.refusal?.misspelt && { unlisted: true }),
  };
}

/** The results of a run in which no test has finished. `open` is absent until the specs have been read. */
export function emptyResults(settings: Settings, open: OpenRun | undefined, startedAt: Date): Results {
  const { tiers, grep, points, places, changed, failed, errata, errataDirs, shard = null, seed, endpoint } = settings;
  const usesService = open?.jobs.some(({ test }) => test.tier !== 'unit');
  const options = open && portableOptions(settings, open);
  return {
    schemaVersion: 1,
    sdk: { name: open?.adapterName ?? settings.adapter, version: 'unknown' },
    complete: false,
    runner: { version },
    startedAt: startedAt.toISOString(),
    durationMs: 0,
    spec: open && { sources: open.specs.sources, revision: open.specs.revision },
    filters: {
      tiers,
      grep: grep?.join('|') ?? null,
      errata,
      ...(errataDirs.length > 0 && { errataDirs }),
      ...(open && points.length > 0 && { points }),
      ...(open &&
        places.length > 0 && { lines: places.map(({ source, line }) => `${options!.sources[source]}:${line}`) }),
      ...(open && changed !== undefined && { changed }),
      ...(open && failed && { failed }),
    },
    options,
    shard,
    seed,
    service: !usesService ? { kind: 'none' } : endpoint ? { kind: 'endpoint', endpoint } : { kind: 'local' },
    planned: open?.jobs.length,
    warnings: [],
    tests: [],
  };
}

function portableOptions(settings: Settings, { specs }: OpenRun): Results['options'] {
  const { cwd, adapter, sdk, deviations, errataDirs, strict, timeout } = settings;
  const path = (given: string): string => portablePath(given, cwd);
  return {
    sources: settings.sources.length > 0 ? specs.sources.map(path) : [],
    adapter: path(adapter),
    ...(sdk !== undefined && { sdk: path(sdk) }),
    ...(deviations !== undefined && { deviations: path(deviations) }),
    ...(errataDirs.length > 0 && { errataDirs: errataDirs.map(path) }),
    ...(strict && { strict }),
    ...(timeout ? { timeout } : {}),
  };
}
