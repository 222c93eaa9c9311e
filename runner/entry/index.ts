import './require-node.js';
import type { Results } from '../results/index.js';
import { conduct, conductAll, forgetEarlierRun, type RunOptions, settingsOfRuns } from '../run/index.js';

export type { CaseResult, Failure, Results, Status, TestResult, TraceEntry, Warning } from '../results/index.js';
export type { RunOptions } from '../run/index.js';
export type { Tier } from '../spec/index.js';

/**
 * Does what `uts run` does, and prints nothing. `ok` is true when the command would exit 0. Where it would exit 2,
 * the promise rejects with an error whose `name` is `UsageError`. `signal` interrupts the run, as Ctrl-C would.
 * `all` has the results of each adapter, and `results` those of the first.
 */
export async function run({ signal, ...options }: RunOptions & { signal?: AbortSignal } = {}): Promise<{
  ok: boolean;
  results: Results;
  all: Results[];
}> {
  try {
    (await import('../run/read-config.js')).checkOptions(options, 'run()', []);
  } catch (error) {
    await forgetEarlierRun(options);
    throw error;
  }
  const runs = await settingsOfRuns(options);
  if (runs.length === 1) {
    const { ok, results } = await conduct(runs[0]!, { signal });
    return { ok, results, all: [results] };
  }
  const { ok, results, fault } = await conductAll(runs, (settings) => conduct(settings, { signal }), signal);
  if (fault) throw fault;
  return { ok, results: results[0]!, all: results };
}
