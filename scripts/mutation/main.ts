import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { plan } from '../../runner/run/workers/plan.js';
import { loadSpecs } from '../../runner/spec/index.js';
import { packageRoot } from '../../runner/support/package.js';
import { UsageError } from '../../runner/support/usage-error.js';
import { Bench } from './bench.js';
import { findConditions, sample } from './conditions.js';
import { experiment, type Trial } from './experiment.js';
import { SdkCopy } from './sdk-copy.js';
import { summarize } from './summary.js';
import { upstream } from '../upstream.js';

interface Options {
  seed: number;
  size: number;
  json?: string;
}

function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1 up, such as 200.');
  return Number(text);
}

async function unitTests(suite: Trial['suite'], source: string): Promise<Trial[]> {
  const { files } = await loadSpecs([source], { cwd: process.cwd(), errata: true });
  const jobs = plan(files, { tiers: ['unit'], shard: undefined, seed: 1 });
  if (jobs.length === 0) throw new UsageError('NO_TESTS', `${source} has no unit tests. Give a checkout's uts folder.`);
  return jobs.map((job) => ({ ...job, suite }));
}

async function measure(upstream: string, { seed, size, json }: Options): Promise<void> {
  const trials = [
    ...(await unitTests('upstream', upstream)),
    ...(await unitTests('bundled', join(packageRoot, 'specs'))),
  ];
  const copy = new SdkCopy();
  const bench = new Bench();
  process.once('exit', () => {
    bench.close();
    copy.remove();
  });
  process.once('SIGINT', () => process.exit(130)).once('SIGTERM', () => process.exit(143));

  try {
    const population = findConditions(copy.original);
    const conditions = sample(population, size, seed);
    const { version } = copy.installed;
    console.log(`ably ${version}: ${conditions.length} of ${population.length} conditions, seed ${seed}`);
    const findings = await experiment(conditions, trials, { copy, bench, progress: console.error });
    console.log(summarize(findings));
    if (json) writeFileSync(json, `${JSON.stringify({ version, seed, mutants: findings.mutants }, null, 2)}\n`);
  } finally {
    bench.close();
  }
}

try {
  await new Command('npm run mutation --')
    .description("force a sample of ably-js's `if` conditions to false, and report how many the unit specs catch")
    .argument('[UPSTREAM]', "upstream's specs, as a folder or git URL", join(upstream, 'uts'))
    .option('--seed <N>', 'which sample to draw', positiveInteger, 1)
    .option('--size <N>', 'how many conditions to draw', positiveInteger, 200)
    .option('--json <FILE>', 'also write every mutant, with the test that caught it')
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
    .action(measure)
    .parseAsync();
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
