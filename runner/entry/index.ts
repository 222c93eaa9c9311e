import './require-node.js';
import type { Results } from '../results/index.js';
import { conduct, type RunOptions, settingsOfRun } from '../run/index.js';

export type { CaseResult, Failure, Results, Status, TestResult, TraceEntry, Warning } from '../results/index.js';
export type { RunOptions } from '../run/index.js';
export type { Tier } from '../spec/index.js';

/**
 * Does what `uts run` does, and prints nothing. `ok` is true when the command would exit 0. Where it would exit 2,
 * the promise rejects with an error whose `name` is `UsageError`. `signal` interrupts the run, as Ctrl-C would.
 */
export async function run(
  options: RunOptions & { signal?: AbortSignal } = {},
): Promise<{ ok: boolean; results: Results }> {
  const { ok, results } = await conduct(await settingsOfRun(options), { signal: options.signal });
  return { ok, results };
}
