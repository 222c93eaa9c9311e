import { booleanInput, input, listInput } from '../inputs.js';
import { runForResults, valueFlags } from '../run-for-results.js';

const valueOptions = ['adapter', 'sdk', 'grep', 'deviations', 'seed', 'jobs', 'shard', 'timeout', 'endpoint'];

export function run(): Promise<number> {
  // The sources come after `--`, so that none can pass for an option.
  const args = [
    ...valueFlags(valueOptions),
    ...(input('tier')?.split(/[\s,]+/) ?? []).filter(Boolean).map((tier) => `--tier=${tier}`),
    ...(booleanInput('strict') ? ['--strict'] : []),
    ...(booleanInput('errata') === false ? ['--no-errata'] : []),
    ...listInput('errata-dir').map((folder) => `--errata-dir=${folder}`),
    '--',
    ...listInput('sources'),
  ];
  return runForResults(['run', ...args]);
}
