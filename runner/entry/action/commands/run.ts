import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildReport, readInputs } from '../../../report/index.js';
import { UsageError } from '../../../support/index.js';
import { baselineRun, outDir } from '../common-inputs.js';
import { booleanInput, input, listInput } from '../inputs.js';
import { presentReport } from '../present-report.js';
import { complaintOf, runCli } from '../run-cli.js';

const valueOptions = ['adapter', 'sdk', 'grep', 'deviations', 'seed', 'jobs', 'shard', 'timeout', 'endpoint'];

export async function run(): Promise<number> {
  // `--name=value`, and the sources after `--`, so that no input can pass for another option.
  const args = [
    ...valueOptions.flatMap((name) => (input(name) === undefined ? [] : `--${name}=${input(name)}`)),
    ...(input('tier')?.split(/[\s,]+/) ?? []).filter(Boolean).map((tier) => `--tier=${tier}`),
    ...(booleanInput('strict') ? ['--strict'] : []),
    ...(booleanInput('errata') === false ? ['--no-errata'] : []),
    ...listInput('errata-dir').map((folder) => `--errata-dir=${folder}`),
    `--out=${outDir()}`,
    '--',
    ...listInput('sources'),
  ];
  const baseline = await baselineRun();
  const resultsFile = join(outDir(), 'results.json');
  // An earlier run's file must never stand in for this run's.
  if (existsSync(resultsFile)) rmSync(resultsFile);

  const outcome = await runCli(['run', ...args]);
  if (outcome.code === 2 || !existsSync(resultsFile)) throw new UsageError('RUN_FAILED', complaintOf(outcome));
  const { results } = await readInputs([resultsFile]);
  const failed = presentReport(buildReport(results), { baseline, merging: false });
  return failed || outcome.code !== 0 ? 1 : 0;
}
