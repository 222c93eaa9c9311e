import { resolve } from 'node:path';
import type { PreparedSdk } from '../sdk/index.js';
import { failsRun, judge, type Results, type TestResult, writeResults } from '../results/index.js';
import { Executor } from './workers/executor.js';
import type { TimedVerdict } from './workers/messages.js';
import type { Job } from './workers/plan.js';
import type * as Reports from '../report/index.js';
import { applyDeviations } from './apply-deviations.js';
import { emptyResults } from './describe-results.js';
import { forgetEarlierRun } from './forget-earlier-run.js';
import type { OpenRun } from './open-run.js';
import { deservesRetry, retried } from './retry.js';
import { notRerun } from './selection/last-run.js';
import type { Settings } from './settings.js';

/** Hears how a run goes. */
export interface Observer {
  progress?(message: string): void;
  began?(run: OpenRun, sdk: PreparedSdk, toRun: Job[]): void;
  tested?(result: TestResult): void;
}

export interface ConductOptions {
  observer?: Observer;
  /** Interrupts the run, which still writes what it has. */
  signal?: AbortSignal;
  /** Verdicts that still hold, which `--watch` keeps from one run to the next. */
  memory?: { recall(job: Job): TimedVerdict | undefined; keep(job: Job, verdict: TimedVerdict): void };
}

export interface Conducted {
  results: Results;
  /** The run was complete, and no test makes it fail. */
  ok: boolean;
  /** Absent if the run was interrupted before it had read the specs. */
  run: OpenRun | undefined;
  /** What `--update-deviations` did, and what came up after results.json was written. */
  notes: string[];
}

/** One whole run: reads, executes, judges, and writes results.json and the reports. */
export async function conduct(settings: Settings, options: ConductOptions = {}): Promise<Conducted> {
  const { observer = {}, signal, memory } = options;
  const startedAt = new Date();
  const out = resolve(settings.cwd, settings.out);
  await forgetEarlierRun({ ...settings, adapter: [] });
  const warnings: string[] = [];
  const finished = new Map<Job, TestResult>();
  const warn = (message: string): void => void warnings.push(message);
  const executor = new Executor(settings, warn);
  let results = emptyResults(settings, undefined, startedAt);
  let run: OpenRun | undefined;

  async function execute(): Promise<void> {
    if (settings.tiers.includes('unit')) executor.warmUp(memory || isNarrow(settings) ? 'few tests' : 'many tests');
    // Imported late, so that the workers boot meanwhile.
    const opened = await (await import('./open-run.js')).openRun(settings);
    if (signal?.aborted) return;
    run = opened;
    results = emptyResults(settings, run, startedAt);
    // Shows at once whether the folder is writable, and that the run is incomplete should it be killed.
    writeResults(results, out);
    const sdk = await run.prepareSdk((message) => observer.progress?.(message));
    if (signal?.aborted) return;
    results.sdk = { name: sdk.name, version: sdk.version, ...(sdk.origin && { origin: sdk.origin }) };

    const toRun: Job[] = [];
    for (const job of run.jobs) {
      const verdict = memory?.recall(job);
      if (verdict) finished.set(job, await run.blame.resultOf(job, verdict));
      else toRun.push(job);
    }
    observer.began?.(run, sdk, toRun);
    const failures: Job[] = [];
    const test = async (job: Job): Promise<void> => {
      const verdict = await executor.execute(job, sdk);
      const result = await opened.blame.resultOf(job, verdict);
      finished.set(job, result);
      if (deservesRetry(result, opened)) return void failures.push(job);
      memory?.keep(job, verdict);
      observer.tested?.(judge(result, opened.deviations, settings));
    };
    // Unit tests would starve the others, which keep to the wall clock, of CPU.
    await Promise.all([...toRun.filter((job) => job.test.tier === 'unit').map(test), importReports()]);
    await Promise.all(toRun.filter((job) => job.test.tier !== 'unit').map(test));
    // One at a time and after all the rest, so that no neighbour is to blame.
    for (const job of failures) {
      const again = async (): Promise<TestResult> => opened.blame.resultOf(job, await executor.executeAlone(job, sdk));
      finished.set(job, await retried(finished.get(job)!, opened, again));
      observer.tested?.(judge(finished.get(job)!, opened.deviations, settings));
    }
  }

  let fault: unknown;
  let executed = false;
  try {
    await untilAborted(
      execute().then(() => void (executed = !signal?.aborted)),
      signal,
    );
  } catch (error) {
    // Ctrl-C also reaches an adapter's installer, whose failure is then no news.
    if (!signal?.aborted) fault = error;
  }

  const closed = executor.close();
  try {
    // A later fault, such as a service that cannot start, is raised once the finished tests have been written.
    if (fault && finished.size === 0) throw fault;
    results.tests = run?.jobs.flatMap((job) => finished.get(job) ?? []) ?? [];
    results.complete = executed && results.tests.length === run?.jobs.length;
    const applied = run && (await applyDeviations(run, results));
    results.tests = applied?.tests ?? [];
    results.warnings = [
      ...(run?.specs.warnings ?? []),
      ...(run?.warnings ?? []),
      ...(applied?.warnings ?? []),
      ...warnings.splice(0),
    ];
    const untried = run ? notRerun(settings.standing, results, run.specs) : [];
    if (untried.length > 0) results.notRerun = untried;
    results.durationMs = Date.now() - startedAt.getTime();
    writeResults(results, out);
    const { writeReports } = await importReports();
    const features = run?.specs.checkouts.flatMap((checkout) => checkout.features);
    await writeReports([results], out, {
      features,
      specs: run?.specs.files ?? [],
      cwd: settings.cwd,
      baseline: run?.deviations?.path,
      warn,
    });
    fault ??= applied?.fault;
    if (fault) throw fault;
    await closed;
    const ok = results.complete && !results.tests.some((test) => failsRun(test, settings.strict));
    return { results, ok, run, notes: [...(applied?.notes ?? []), ...warnings] };
  } finally {
    await closed;
  }
}

function isNarrow({ grep, points, changed, failed, sources }: Settings): boolean {
  return (
    grep !== undefined ||
    points.length > 0 ||
    changed !== undefined ||
    failed ||
    (sources.length > 0 && sources.every((source) => source.endsWith('.md')))
  );
}

/** First called while this process waits for its workers, when the import costs no time. */
function importReports(): Promise<Pick<typeof Reports, 'writeReports'>> {
  return import('../report/write-reports.js');
}

function untilAborted(work: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = (): void => resolve();
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', stop));
  });
}
