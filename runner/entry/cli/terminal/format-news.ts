import { failsRun, listsUndecided, type Results, type TestResult } from '../../../results/index.js';
import type { OpenRun } from '../../../run/index.js';
import { plural, printableLine } from '../../../support/index.js';
import { byCause, examplesOf, formatCauses } from './common-causes.js';
import { formatWarnings } from './format-summary.js';
import { formatTest } from './format-test.js';
import { colours } from './style.js';

/** In a run this small, every test that does not pass is explained. */
const smallRun = 5;
/** So few warnings are shown even if they may be old. */
const fewWarnings = 2;
const aboutBaseline = ['stale-deviation', 'flaky-deviation'];

/** The paragraphs between a run's progress and its summary. `ranNow` leaves out what `--watch` remembered. */
export function formatNews(results: Results, run: OpenRun, ranNow: Set<string>): string[] {
  const { strict, trace, verbose } = run.settings;
  const small = ranNow.size <= smallRun;
  const isKnown = (test: TestResult): boolean => test.deviation !== undefined || listsUndecided(run.deviations, test);
  const isNotable = (test: TestResult): boolean =>
    trace || (test.status === 'pass' ? false : small || verbose || (test.status === 'spec-error' && !isKnown(test)));

  const failures = byCause(results.tests.filter((test) => failsRun(test, strict)));
  const notable = results.tests.filter((test) => !failsRun(test, strict) && ranNow.has(test.id) && isNotable(test));
  const whole = trace || verbose || small;
  // What fails the run comes last, where it stays on the screen.
  const shown = whole ? [...notable, ...failures.flat()] : [...examplesOf(byCause(notable)), ...examplesOf(failures)];
  const folded = notable.length + failures.flat().length - shown.length;
  const unshown = results.tests.filter((test) => !shown.includes(test));
  const flaky = results.tests.flatMap(({ id, flaky }) =>
    flaky ? `${colours.yellow('FLAKY')} ${printableLine(`${id} passed only on a retry, after: ${flaky.reason}`)}` : [],
  );
  return [
    formatCauses(failures).join('\n'),
    ...shown.map((test) => formatTest(test, run, colours)),
    folded > 0 ? `And ${plural(folded, 'more test')}, which --verbose shows in full.` : '',
    flaky.join('\n'),
    (small || verbose || !run.deviations
      ? formatWarnings(results, unshown, verbose)
      : newWarnings(results, run, unshown)
    ).join('\n'),
  ];
}

/** Beside a baseline, what the specs and their tests warn of is the same on every run, so it is only counted. */
function newWarnings(results: Results, { specs }: OpenRun, tests: TestResult[]): string[] {
  const warnings = (results.warnings ?? []).filter((text) => !specs.warnings.includes(text));
  const news = tests.map((test) => ({
    ...test,
    warnings: test.warnings?.filter(({ rule }) => aboutBaseline.includes(rule)),
  }));
  const count = (some: TestResult[]): number => some.flatMap((test) => test.warnings ?? []).length;
  const routine = specs.warnings.length + count(tests) - count(news);
  if (routine <= fewWarnings) return formatWarnings(results, tests);
  return [
    ...formatWarnings({ ...results, warnings }, news),
    colours.dim(`${plural(routine, 'warning')} about the specs and their tests, which --verbose shows.`),
  ];
}
