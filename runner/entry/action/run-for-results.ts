import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildReport, readInputs } from '../../report/index.js';
import { UsageError } from '../../support/index.js';
import { baselineRun, outDir } from './common-inputs.js';
import { input } from './inputs.js';
import { presentReport } from './present-report.js';
import { complaintOf, runCli } from './run-cli.js';

/** As `--name=value`, so that no input can pass for another option. */
export function valueFlags(names: string[]): string[] {
  return [
    ...names.flatMap((name) => (input(name) === undefined ? [] : `--${name}=${input(name)}`)),
    `--out=${outDir()}`,
  ];
}

/** Runs a command that writes results.json, and presents that. */
export async function runForResults(args: string[]): Promise<number> {
  const baseline = await baselineRun();
  const resultsFile = join(outDir(), 'results.json');
  // An earlier run's file must never stand in for this run's.
  if (existsSync(resultsFile)) rmSync(resultsFile);

  const outcome = await runCli(args);
  if (outcome.code === 2 || !existsSync(resultsFile)) throw new UsageError('RUN_FAILED', complaintOf(outcome));
  const { results } = await readInputs([resultsFile]);
  const failed = presentReport(buildReport(results), { baseline, merging: false });
  return failed || outcome.code !== 0 ? 1 : 0;
}
