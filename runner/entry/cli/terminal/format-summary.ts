import { join } from 'node:path';
import { type Results, statuses, type TestResult } from '../../../results/index.js';
import type { Settings } from '../../../run/index.js';
import { plural, printableLine } from '../../../support/index.js';
import { colours, paint } from './style.js';

const shownWarnings = 10;

/** Such as `40 pass, 2 fail`. */
export function formatCounts(tests: Pick<TestResult, 'status'>[]): string {
  return statuses
    .map((status) => [status, tests.filter((test) => test.status === status).length] as const)
    .filter(([, count]) => count > 0)
    .map(([status, count]) => paint(status, `${count} ${status}`))
    .join(', ');
}

/** The warnings of the run, and of the tests that have not been shown in full. */
export function formatWarnings({ warnings = [] }: Results, unshown: TestResult[]): string[] {
  const ofTests = unshown.flatMap(({ id, warnings = [] }) =>
    warnings.map(({ file, line, message }) => `${file}:${line}: ${message} (${id})`),
  );
  return [warnings, ofTests].flatMap((all) => [
    ...all.slice(0, shownWarnings).map((text) => `${colours.yellow('warning:')} ${printableLine(text)}`),
    ...(all.length > shownWarnings
      ? [`and ${plural(all.length - shownWarnings, 'more warning')} in results.json`]
      : []),
  ]);
}

export function formatSummary(results: Results, settings: Settings): string[] {
  const { tests, sdk, complete, planned, service, shard, seed, durationMs = 0 } = results;
  const withErrata = tests.filter(({ errata }) => errata.length > 0);
  const asWritten = tests.filter(({ errata }) => errata.length === 0);
  const facts = [
    `${sdk.name} ${sdk.version}`,
    shard && `shard ${shard.index}/${shard.count}`,
    `seed ${seed}`,
    service?.kind === 'local' && 'local sandbox',
    service?.kind === 'endpoint' && `endpoint ${service.endpoint}`,
    `${(durationMs / 1000).toFixed(1)} s`,
  ];
  const row = (label: string, text: string): string => `${colours.dim(label.padEnd(12))} ${text}`;
  return [
    ...(complete ? [] : [colours.red(`Interrupted after ${tests.length} of ${planned ?? 'its'} tests.`)]),
    row('Results', printableLine(join(settings.out, 'results.json'))),
    row('Run', printableLine(facts.filter(Boolean).join(', '))),
    row('As written', formatCounts(asWritten) || 'none'),
    row('With errata', formatCounts(withErrata) || (settings.errata ? 'none' : 'none (--no-errata)')),
    row('Total', `${colours.bold(plural(tests.length, 'test'))}${tests.length > 0 ? `: ${formatCounts(tests)}` : ''}`),
  ];
}
