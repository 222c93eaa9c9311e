import { booleanInput, flagsFor, listInput, wordsInput } from '../inputs.js';
import { runForResults } from '../run-for-results.js';

export function run(): Promise<number> {
  // The sources come after `--`, so that none can pass for an option.
  return runForResults('run', [
    ...flagsFor(['changed', 'retry', 'seed', 'jobs', 'shard', 'timeout', 'endpoint']),
    ...flagsFor(['adapter', 'sdk', 'deviations', 'grep', 'errata-dir'], listInput),
    ...flagsFor(['tier', 'point'], wordsInput),
    ...['strict', 'verbose'].filter(booleanInput).map((name) => `--${name}`),
    ...(booleanInput('errata') === false ? ['--no-errata'] : []),
    '--',
    ...listInput('sources'),
  ]);
}
