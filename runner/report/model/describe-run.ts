import { type Results, standingOf } from '../../results/index.js';
import { distinct } from './order.js';
import type { Outcome, Run } from './types.js';

/** Which service answered a test. None does in the unit tier. */
export function serviceOf({ test, part }: Outcome): string | undefined {
  if (test.tier === 'unit') return undefined;
  switch (part.service?.kind) {
    case 'local':
      return localService;
    case 'endpoint':
      return `endpoint ${part.service.endpoint}`;
    case 'none':
      return undefined;
    case undefined:
      return 'not recorded';
  }
}

export const localService = 'local sandbox';

export function servicesOf(run: Run): string[] {
  return distinct([...run.outcomes.values()].flatMap((outcome) => serviceOf(outcome) ?? []));
}

export function describeService(run: Run): string {
  return servicesOf(run).join(', ') || 'none';
}

/** How many of the passes needed no erratum and no workaround. */
export function passedAsWritten(run: Run): number {
  return [...run.outcomes.values()].filter(({ test }) => standingOf(test) === 'pass' && test.errata.length === 0)
    .length;
}

/** What narrowed a run within its sources and tiers, each to follow "only tests". */
function narrowings({ filters }: Results): string[] {
  const { grep, points, lines, changed, failed } = filters ?? {};
  return [
    grep && `matching ${grep}`,
    points && `of ${points.join(', ')}`,
    lines && `at ${lines.join(', ')}`,
    changed && `changed since ${changed}`,
    failed && 'that had failed',
  ].flatMap((text) => text || []);
}

export function filtersOf(run: Run): string[] {
  return distinct(run.parts.map((part) => narrowings(part).join(' and ')).filter(Boolean));
}

export function flakyIn(run: Run): string[] {
  return [...run.outcomes.values()].flatMap(({ test }) => (test.flaky ? test.id : []));
}

/** Why the figures are not those of one whole run, in a word or two each. */
export function caveatsOf(run: Run): string[] {
  const caveats = {
    'missing shards': run.missingShards.length > 0,
    interrupted: run.interrupted.length > 0,
    'mixed revisions': run.revisions.length > 1,
    filtered: isFiltered(run),
  };
  return Object.entries(caveats).flatMap(([caveat, applies]) => (applies ? caveat : []));
}

export function isFiltered(run: Run): boolean {
  return run.parts.every((part) => narrowings(part).length > 0);
}

export function describeInterruption({ shard, tests, planned }: Results): string {
  const progress = planned === undefined ? `${tests.length}` : `${tests.length} of ${planned}`;
  return `${shard ? `shard ${shard.index}/${shard.count}` : 'the run'} was interrupted after ${progress} tests`;
}

export function shortRevision(revision: string): string {
  return revision.replace(/(?<=[\da-f]{12})[\da-f]+/, '');
}
