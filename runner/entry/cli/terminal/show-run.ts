import { join } from 'node:path';
import { failsRun, type Results } from '../../../results/index.js';
import {
  conduct,
  conductAll,
  type Conducted,
  type ConductOptions,
  failedCommand,
  type Job,
  type Settings,
} from '../../../run/index.js';
import { plural, printableLine } from '../../../support/index.js';
import { byCause, formatFailed } from './common-causes.js';
import { formatNews } from './format-news.js';
import { formatCounts, formatSummary } from './format-summary.js';
import { liveProgress, plainProgress, type Progress } from './progress.js';
import { interactive } from './style.js';

/** Conducts a run, showing its progress, its news, a summary, and last what failed. */
export async function showRun(settings: Settings, options: ConductOptions): Promise<Conducted> {
  const conducted = await showOne(settings, options);
  print(closingList([settings], [conducted.results]));
  return conducted;
}

/** The same for several adapters. True if all went well. */
export async function showRuns(runs: Settings[], signal: AbortSignal): Promise<boolean> {
  const conductOne = (settings: Settings): Promise<Conducted> =>
    showOne(settings, { signal }).finally(() => process.stdout.write('\n'));
  const { ok, results, warnings, fault } = await conductAll(runs, conductOne, signal);
  const totals = results.map(({ tests, complete }, index) => {
    const counts = [formatCounts(tests), !complete && 'did not finish'].filter(Boolean).join(', ');
    return `${printableLine(runs[index]!.adapter)}: ${counts || 'no tests'}`;
  });
  const page = results.some(({ spec }) => spec) ? [`Side by side: ${join(runs[0]!.sharedOut, 'index.html')}`] : [];
  process.stdout.write(`${[...totals, ...[...page, ...warnings].map(printableLine)].join('\n')}\n`);
  print(closingList(runs, results));
  if (fault) throw fault;
  return ok;
}

function closingList(runs: Settings[], results: Results[]): string[] {
  const lists = runs.flatMap(({ adapter, strict, verbose }, index) => {
    const failed = byCause(results[index]!.tests.filter((test) => failsRun(test, strict)));
    return formatFailed(failed, verbose, runs.length > 1 ? ` on ${adapter}` : '');
  });
  const canRerun = lists.length > 0 && results.every(({ complete }) => complete) && !runs[0]!.watch;
  return [[...lists, ...(canRerun ? [`Rerun what failed: ${printableLine(failedCommand(runs))}`] : [])].join('\n')];
}

function print(paragraphs: string[]): void {
  for (const paragraph of paragraphs.filter(Boolean)) process.stdout.write(`\n${paragraph}\n`);
}

async function showOne(settings: Settings, options: ConductOptions): Promise<Conducted> {
  let progress: Progress | undefined;
  let ran: Job[] = [];
  const conducted = await conduct(settings, {
    ...options,
    observer: {
      progress: (message) => process.stderr.write(`${printableLine(message)}\n`),
      began(run, sdk, toRun) {
        options.observer?.began?.(run, sdk, toRun);
        ran = toRun;
        if (run.whyEmpty) return void process.stdout.write(`Nothing to run: ${printableLine(run.whyEmpty)}.\n`);
        const count = `${toRun.length < run.jobs.length ? `${toRun.length} of ` : ''}${plural(run.jobs.length, 'test')}`;
        process.stdout.write(`Running ${count} against ${printableLine(`${sdk.name} ${sdk.version}`)}\n`);
        // Under a debugger the workers' output shares the terminal.
        progress = interactive && settings.timeout !== 0 ? liveProgress(toRun) : plainProgress(toRun, settings);
      },
      tested: (result) => progress?.tested(result),
    },
  }).finally(() => progress?.end());

  const { results, run, notes } = conducted;
  print([
    ...(run ? formatNews(results, run, new Set(ran.map(({ test }) => test.id))) : []),
    notes.map(printableLine).join('\n'),
    run?.whyEmpty && results.complete ? '' : formatSummary(results, settings).join('\n'),
  ]);
  return conducted;
}
