import { join } from 'node:path';
import { causesOf, isUndecided, type Results, standingOf, statuses, type TestResult } from '../../../results/index.js';
import type { Settings } from '../../../run/index.js';
import type { SdkOrigin } from '../../../sdk/index.js';
import { plural, printableLine } from '../../../support/index.js';
import { colours, paint } from './style.js';

const shownWarnings = 10;
const shownCauses = 5;

const origins: Record<SdkOrigin['kind'], string> = {
  option: 'named by --sdk',
  checkout: 'this checkout',
  dependency: "this project's dependency",
  pinned: 'the release pinned by uts',
};

function describeOrigin({ kind, path }: SdkOrigin): string {
  return path === undefined ? origins[kind] : `${origins[kind]}, ${path}`;
}

/** Such as `40 pass, 2 fail`. */
export function formatCounts(tests: Pick<TestResult, 'status'>[]): string {
  return statuses
    .map((status) => [status, tests.filter((test) => test.status === status).length] as const)
    .filter(([, count]) => count > 0)
    .map(([status, count]) => paint(status, `${count} ${status}`))
    .join(', ');
}

/** The warnings of the run, and of the tests that have not been shown in full. */
export function formatWarnings({ warnings = [] }: Results, unshown: TestResult[], whole = false): string[] {
  const most = whole ? Infinity : shownWarnings;
  const ofTests = unshown.flatMap(({ id, warnings = [] }) =>
    warnings.map(({ file, line, message }) => `${file}:${line}: ${message} (${id})`),
  );
  return [warnings, ofTests].flatMap((all) => [
    ...all.slice(0, most).map((text) => `${colours.yellow('warning:')} ${printableLine(text)}`),
    ...(all.length > most ? [`and ${plural(all.length - most, 'more warning')} in results.json`] : []),
  ]);
}

export function formatSummary(results: Results, settings: Settings): string[] {
  const { tests, sdk, complete, planned, service, shard, seed, durationMs = 0 } = results;
  const blocked = tests.filter((test) => standingOf(test) === 'blocked');
  const adapted = tests.filter((test) => test.adapted && standingOf(test) !== 'blocked');
  const others = tests.filter((test) => !test.adapted && standingOf(test) !== 'blocked');
  const withErrata = others.filter(({ errata }) => errata.length > 0);
  const asWritten = others.filter(({ errata }) => errata.length === 0);
  const flaky = tests.filter((test) => test.flaky).length;
  const news = blocked.filter(({ status }) => settings.verbose || status === 'fail');
  const causes = causesOf(news).map(({ cause, specPoints, tests: { length } }) => {
    return `${length} by ${cause} (${specPoints.join(', ') || "not the SDK's fault"})`;
  });
  const decidedNothing = tests.some(({ unlisted }) => unlisted) && tests.every(({ status }) => isUndecided(status));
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
    ...(decidedNothing ? [colours.red('The run decided nothing: no test passed, and none failed.')] : []),
    row('Results', printableLine(join(settings.out, 'results.json'))),
    ...(sdk.origin ? [row('SDK', printableLine(describeOrigin(sdk.origin)))] : []),
    row('Run', printableLine(facts.filter(Boolean).join(', '))),
    row('As written', formatCounts(asWritten) || 'none'),
    row('With errata', formatCounts(withErrata) || (settings.errata ? 'none' : 'none (--no-errata)')),
    ...(adapted.length > 0 ? [row('Adapted', formatCounts(adapted))] : []),
    ...(blocked.length > 0 ? [row('Blocked', formatCounts(blocked))] : []),
    ...causes.slice(0, shownCauses).map((cause) => row('', printableLine(cause))),
    ...(causes.length > shownCauses
      ? [row('', `and ${plural(causes.length - shownCauses, 'more cause')} in coverage.md`)]
      : []),
    ...(flaky > 0 ? [row('Flaky', colours.yellow(`${flaky} passed only on a retry`))] : []),
    row('Total', `${colours.bold(plural(tests.length, 'test'))}${tests.length > 0 ? `: ${formatCounts(tests)}` : ''}`),
  ];
}
