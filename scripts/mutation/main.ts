import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { readDeviations } from '../../runner/results/index.js';
import { loadInvariants } from '../../runner/run/explore/invariants/load.js';
import { plan } from '../../runner/run/workers/plan.js';
import { loadSpecs } from '../../runner/spec/index.js';
import { packageRoot } from '../../runner/support/package.js';
import { UsageError } from '../../runner/support/usage-error.js';
import { Bench } from './bench.js';
import { findConditions, sample } from './conditions.js';
import { experiment, type Trial } from './experiment.js';
import { describeSights, loadFaults, sights } from './faults.js';
import { Journal } from './journal.js';
import { SdkCopy } from './sdk-copy.js';
import { summarize } from './summary.js';
import { upstream } from '../upstream.js';

interface Options {
  seed: number;
  size: number;
  walks: number;
  json?: string;
  faultsOnly?: boolean;
}

const knownFindings = join(packageRoot, 'reports/ably-js/explore-deviations.md');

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

async function measure(upstream: string, { seed, size, walks, json, faultsOnly }: Options): Promise<void> {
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
    const apparatus = { copy, bench, progress: console.error };
    console.log(describeSights(await sights(loadFaults(), trials, apparatus)));
    if (faultsOnly) return;

    const population = findConditions(copy.original);
    const conditions = sample(population, size, seed);
    const { version } = copy.installed;
    const exploring = { walks, known: [...readDeviations(knownFindings).tests.keys()] };
    const inputs = [copy.original, trials, loadInvariants(), exploring];
    const journal = json === undefined ? undefined : new Journal(json, { version, seed }, inputs);
    console.log(`\nably ${version}: ${conditions.length} of ${population.length} conditions, seed ${seed}`);
    console.log(summarize(await experiment(conditions, trials, { ...apparatus, exploring, journal })));
  } finally {
    bench.close();
  }
}

try {
  await new Command('npm run mutation --')
    .description("force a sample of ably-js's `if` conditions to false, and report how many the specs and walks catch")
    .argument('[UPSTREAM]', "upstream's specs, as a folder or git URL", join(upstream, 'uts'))
    .option('--seed <N>', 'which sample to draw', positiveInteger, 1)
    .option('--size <N>', 'how many conditions to draw', positiveInteger, 200)
    .option('--walks <N>', 'how many walks of uts explore to take', positiveInteger, 400)
    .option('--json <FILE>', 'write each mutant as it is decided, and go on from those that the file has')
    .option('--faults-only', 'only name the tests that cannot see a fault in their clause')
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
    .action(measure)
    .parseAsync();
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
