import { holdsClause } from '../../results/index.js';
import { type LoadedSpecs, type SpecTest, whatATestIs } from '../../spec/index.js';
import { didYouMean, nearest, plural, portablePath, quote, UsageError } from '../../support/index.js';
import type { Settings } from '../settings.js';
import { type Job, plan } from '../workers/plan.js';
import { failuresOf } from './last-run.js';
import { testsAt } from './lines.js';

export type Filters = Pick<Settings, 'tiers' | 'grep' | 'points' | 'places'>;

export interface Selected {
  jobs: Job[];
  /** Why there is no job, when that is a true answer. */
  whyEmpty?: string;
}

type Warn = (message: string) => void;

const none = (why: string): UsageError => new UsageError('NO_TESTS', `No tests to run: ${why}`);

/** The run's tests. Selecting none by mistake is a `UsageError` that says which filter is the cause. */
export async function select(specs: LoadedSpecs, settings: Settings, warn: Warn): Promise<Selected> {
  const { changed, lastRun, shard, tiers } = settings;
  let tests = filterTests(specs, settings, warn);
  const all = specs.files.flatMap((file) => file.tests);
  const edited =
    changed === undefined ? undefined : await (await import('./changed.js')).changedTests(specs.files, changed);

  if (lastRun) {
    const failed = new Set(failuresOf(lastRun, settings.strict).map(({ id }) => id));
    const earlier = lastRun.notRerun?.map(({ id }) => id) ?? [];
    if (earlier.length > 0) {
      warn(
        `--failed goes by the last run, which left out ${plural(earlier.length, 'earlier failure')}: ${some(earlier)}.`,
      );
    }
    const ran = lastRun.options?.adapter;
    if (ran !== undefined && ran !== portablePath(settings.adapter, settings.cwd)) {
      const other = `the last run in ${settings.out} was of ${ran}, not ${settings.adapter}.`;
      if (failed.size === 0) throw none(other);
      warn(`--failed: ${other}`);
    }
    if (failed.size === 0) return { jobs: [], whyEmpty: 'no test failed the last run' };
    const absent = [...failed].filter((id) => !all.some((test) => test.id === id));
    const lost = `${specs.sources.join(', ')} lacks ${some(absent)}, which failed the last run.`;
    if (absent.length === failed.size) throw none(lost);
    if (absent.length > 0) warn(lost);
    tests = tests.filter(({ id }) => failed.has(id));
    if (tests.length === 0) throw none('the other filters leave none of the tests that failed the last run.');
  }
  if (edited) {
    if (!lastRun && !all.some((test) => edited.has(test) && tiers.includes(test.tier))) {
      return { jobs: [], whyEmpty: `no spec${edited.size > 0 ? ' of these tiers' : ''} differs from ${changed}` };
    }
    tests = tests.filter((test) => edited.has(test));
    if (tests.length === 0) throw none(`the other filters leave none of the tests that differ from ${changed}.`);
  }
  const jobs = plan(specs.files, { ...settings, only: new Set(tests) });
  if (jobs.length > 0) return { jobs };
  return { jobs, whyEmpty: `shard ${shard?.index}/${shard?.count} of ${plural(tests.length, 'test')} is empty` };
}

/** The filters that need only the specs. The values of one are a union, and each narrows the others. */
export function filterTests(specs: LoadedSpecs, { tiers, grep = [], points, places }: Filters, warn: Warn): SpecTest[] {
  const where = specs.sources.join(', ');
  const all = specs.files.flatMap((file) => file.tests);
  if (all.length === 0) throw none([`there is no Test ID in ${where}. ${whatATestIs}`, ...specs.warnings].join('\n'));
  const [named, whole] = places.length > 0 ? testsAt(places, specs) : [[], all];
  const offered = new Set([...named, ...whole]);
  let tests = all.filter((test) => offered.has(test));

  function narrow(
    flag: string,
    values: string[],
    matcher: (value: string) => (test: SpecTest) => boolean,
    miss: (value: string) => string,
  ): void {
    if (values.length === 0) return;
    const matchers = values.map(matcher);
    const idle = values.filter((_, index) => !all.some(matchers[index]!));
    const misses = idle.map((value) => `${flag} ${quote(value)} ${miss(value)}`);
    if (idle.length === values.length) throw none(misses.join(' '));
    misses.forEach(warn);
    tests = tests.filter((test) => matchers.some((matches) => matches(test)));
    if (tests.length === 0) throw none(`${flag} leaves none of the tests that the other filters chose.`);
  }

  narrow('--grep', grep, matchesId, (pattern) => {
    const pieces = new Set(all.flatMap(({ id }) => piecesOf(id, pattern.split('/').length)));
    const near = nearest(pattern.replace(/[\\^$]/g, ''), pieces);
    return `matches no Test ID in ${where}. ${near ? `Did you mean ${near}?` : '`uts list` shows them.'}`;
  });
  narrow('--point', points, testsClause, (point) => {
    const known = new Set(all.flatMap(({ specPoints }) => specPoints));
    return `is a clause of no test in ${where}.${didYouMean(point, known)}`;
  });
  const inTier = tests.filter(({ tier }) => tiers.includes(tier));
  if (inTier.length === 0) {
    const present = [...new Set(tests.map(({ tier }) => tier))].join(' or ');
    const which = tests.length < all.length ? 'matching ' : '';
    throw none(`--tier ${tiers.join(',')} leaves none. Every ${which}test in ${where} is ${present}.`);
  }
  for (const test of named.filter((each) => !inTier.includes(each))) {
    warn(`${test.file}:${test.line}: the other filters leave out ${test.id}.`);
  }
  return inTier;
}

function matchesId(source: string): (test: SpecTest) => boolean {
  const pattern = new RegExp(source);
  return ({ id }) => pattern.test(id);
}

function testsClause(clause: string): (test: SpecTest) => boolean {
  return ({ specPoints }) => specPoints.some((point) => holdsClause(clause, point));
}

function some(ids: string[]): string {
  return ids.slice(0, 5).join(', ') + (ids.length > 5 ? ` and ${ids.length - 5} more` : '');
}

/** Every run of `length` neighbouring parts of a Test ID, and the whole of it. */
function piecesOf(id: string, length: number): string[] {
  const parts = id.split('/');
  return [id, ...parts.map((_, start) => parts.slice(start, start + length).join('/'))];
}
