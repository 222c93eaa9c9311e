import { conduct, type Conducted, type ConductOptions, type Job, type Settings } from '../../../run/index.js';
import { failsRun, type TestResult } from '../../../results/index.js';
import { plural, printableLine } from '../../../support/index.js';
import { foldAlike } from './fold-alike.js';
import { formatSummary, formatWarnings } from './format-summary.js';
import { formatTest } from './format-test.js';
import { liveProgress, plainProgress, type Progress } from './progress.js';
import { colours, interactive } from './style.js';

/** In a run this small, every test that does not pass is explained. */
const smallRun = 5;

/** Conducts a run, showing its progress, then its failures, then a summary. */
export async function showRun(settings: Settings, options: ConductOptions): Promise<Conducted> {
  let progress: Progress | undefined;
  let ran: Job[] = [];
  const conducted = await conduct(settings, {
    ...options,
    observer: {
      progress: (message) => process.stderr.write(`${printableLine(message)}\n`),
      began(run, sdk, toRun) {
        options.observer?.began?.(run, sdk, toRun);
        ran = toRun;
        const count = `${toRun.length < run.jobs.length ? `${toRun.length} of ` : ''}${plural(run.jobs.length, 'test')}`;
        process.stdout.write(`Running ${count} against ${printableLine(`${sdk.name} ${sdk.version}`)}\n`);
        // Under a debugger the workers' output shares the terminal.
        progress = interactive && settings.timeout !== 0 ? liveProgress(toRun) : plainProgress(toRun);
      },
      tested: (result) => progress?.tested(result),
    },
  }).finally(() => progress?.end());

  const { results, run, notes } = conducted;
  const ranNow = new Set(ran.map(({ test }) => test.id));
  const deservesDetail = (test: TestResult): boolean =>
    failsRun(test, settings.strict) ||
    (ranNow.has(test.id) &&
      (settings.trace || test.status === 'spec-error' || (test.status !== 'pass' && ranNow.size <= smallRun)));
  // What fails the run comes last, where it stays on the screen.
  const order = (test: TestResult): number => Number(failsRun(test, settings.strict));
  const detailed = results.tests.filter(deservesDetail).sort((a, b) => order(a) - order(b));
  const { shown, folded } = foldAlike(detailed);
  const paragraphs = [
    ...shown.map((test) => formatTest(test, run!, colours)),
    folded.map(printableLine).join('\n'),
    formatWarnings(
      results,
      results.tests.filter((test) => !deservesDetail(test)),
    ).join('\n'),
    notes.map(printableLine).join('\n'),
    formatSummary(results, settings).join('\n'),
  ];
  for (const paragraph of paragraphs.filter(Boolean)) process.stdout.write(`\n${paragraph}\n`);
  return conducted;
}
