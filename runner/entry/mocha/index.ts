import '../require-node.js';
import type { PreparedSdk } from '../../sdk/index.js';
import { failsRun, judge, judgeRun, type TestResult } from '../../results/index.js';
import { Executor, type Job, openRun, resolveEach, retried, type RunOptions, type Settings } from '../../run/index.js';
import { printableLine, UsageError } from '../../support/index.js';
import { readAhead } from './read-ahead.js';
import { toError } from './to-error.js';

export type MochaOptions = Omit<RunOptions, 'out' | 'updateDeviations' | 'failed'>;

/** The little that is used of mocha's own types, so that it is no dependency of this package. */
interface Suite {
  timeout(ms: number): void;
  beforeAll(hook: () => Promise<void>): void;
  afterAll(hook: () => Promise<void>): void;
}
type Describe = (title: string, body: (this: Suite) => void) => void;
type It = (title: string, body: (this: { skip(): never }) => Promise<void>) => void;

/**
 * Declares one mocha test for each Test ID. Await it at the top level of an ES module that mocha loads.
 * Only `pass` passes. Whatever would fail `uts run` fails, and the rest are pending.
 */
export async function describeSpecs(options: MochaOptions = {}): Promise<void> {
  mochaInterface();
  (await import('../../run/read-config.js')).checkOptions(options, 'describeSpecs()', [
    'out',
    'updateDeviations',
    'failed',
  ]);
  const runs = await resolveEach({ ...options, updateDeviations: false, watch: false });
  for (const settings of runs)
    await declare(runs.length > 1 ? `uts ${printableLine(settings.adapter)}` : 'uts', settings);
}

async function declare(title: string, settings: Settings): Promise<void> {
  const { describe, it } = mochaInterface();
  const run = await openRun(settings);
  const { specs, deviations } = run;
  const say = (message: string): void => void process.stderr.write(`uts: ${printableLine(message)}\n`);
  for (const warning of [...specs.warnings, ...run.warnings, ...(deviations?.warnings ?? [])]) say(warning);
  if (run.whyEmpty) say(`Nothing to run: ${run.whyEmpty}.`);

  const isUnit = (job: Job): boolean => job.test.tier === 'unit';
  const jobs = [...run.jobs.filter(isUnit), ...run.jobs.filter((job) => !isUnit(job))];
  let sdk: PreparedSdk;
  let executor: Executor;
  const ran: TestResult[] = [];
  let failed = false;
  const begun: Promise<unknown>[] = [];
  const execute = readAhead(
    jobs,
    (job) => {
      const verdict = executor.execute(job, sdk);
      begun.push(verdict);
      return verdict;
    },
    (asked, next) => isUnit(asked) === isUnit(next),
  );
  // Apps at a real service are deleted on Ctrl-C too.
  const interrupt = (): void => void executor.close().finally(() => process.exit(130));

  describe(title, function () {
    // The runner keeps the time limits.
    this.timeout(0);
    this.beforeAll(async () => {
      executor = new Executor(settings, say);
      if (settings.endpoint !== undefined) process.once('SIGINT', interrupt);
      sdk = await run.prepareSdk(say);
    });
    this.afterAll(async () => {
      await executor.close();
      process.off('SIGINT', interrupt);
      if (!failed && judgeRun(ran, deviations, settings).some(({ unlisted }) => unlisted)) {
        throw new Error('No test was decided: each is unsupported or a spec-error.');
      }
    });
    for (const file of new Set(jobs.map((job) => job.file))) {
      describe(printableLine(file.file), () => {
        for (const job of jobs.filter((each) => each.file === file)) {
          it(printableLine(job.test.id), async function () {
            const again = async (): Promise<TestResult> => {
              await Promise.allSettled(begun);
              return run.blame.resultOf(job, await executor.executeAlone(job, sdk));
            };
            ran.push(await retried(await run.blame.resultOf(job, await execute(job)), run, again));
            const result = judge(ran.at(-1)!, deviations, settings);
            if (result.flaky) say(`${result.id} is flaky. It passed only on a retry, after: ${result.flaky.reason}`);
            failed ||= failsRun(result, settings.strict);
            if (failsRun(result, settings.strict)) throw toError(result, file.root, run);
            if (result.status !== 'pass') this.skip();
          });
        }
      });
    }
  });
}

function mochaInterface(): { describe: Describe; it: It } {
  const globals = globalThis as { describe?: Describe; suite?: Describe; it?: It; test?: It };
  const [describe, it] = [globals.describe ?? globals.suite, globals.it ?? globals.test];
  if (describe && it) return { describe, it };
  throw new UsageError('NOT_IN_MOCHA', 'describeSpecs works only in a file that mocha loads. Elsewhere, use run().');
}
