// npm run bench -- [CHECKOUT] [--rounds N] [--only TEXT]. docs/reference/speed.md gives the method.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Results } from '../../runner/results/types.js';
import { packageRoot } from '../../runner/support/package.js';
import { multiplied } from './corpus.js';
import { exploreRows } from './explore.js';
import { median, peakMegabytes, seconds, type Command } from './measure.js';
import { upstream } from '../upstream.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '3' }, only: { type: 'string', default: '' } },
});
const checkout = resolve(positionals[0] ?? upstream);
const specs = join(checkout, 'uts');
if (!existsSync(specs)) {
  console.error(`${specs} does not exist. Name a checkout of ably/specification: npm run bench -- ../specification`);
  process.exit(2);
}

const cli = join(packageRoot, 'dist/runner/entry/cli/main.js');
const scratch = mkdtempSync(join(tmpdir(), 'uts-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const out = join(scratch, 'out');

const run = (...args: string[]): Command => ({ args: [cli, 'run', ...args, '--tier', 'unit', '--out', out] });
const yardstick = (): Command => ({ args: [join(packageRoot, 'scripts/bench/yardstick.mjs'), specs] });
const onDriver = (name: string) => (): Command => run(join(specs, 'rest'), join(specs, 'realtime'), '--adapter', name);

/** The first test of a spec file. */
function placeOf(file: string): string {
  const lines = readFileSync(join(specs, file), 'utf8').split('\n');
  return `${join(specs, file)}:${lines.findIndex((line) => line.includes('Test ID')) + 1}`;
}

function corpus(times: number): () => Command {
  let source: string | undefined;
  return () => {
    const patch = (): string =>
      execFileSync(process.execPath, [cli, 'errata', specs, '--patch'], { encoding: 'utf8', stdio: 'pipe' });
    source ??= multiplied(checkout, patch(), times, join(scratch, `times-${times}`));
    return run(source, '--no-errata');
  };
}

const works = [
  { name: 'All unit tests on ably-js, warm', limit: 1, command: () => run(specs) },
  {
    name: 'The same, cold',
    limit: 2.5,
    command: () => ({ ...run(specs), env: { UTS_CACHE_DIR: mkdtempSync(join(scratch, 'cache-')) } }),
  },
  { name: 'One test by --grep, warm', limit: 0.4, command: () => run(specs, '--grep', 'RSC16/returns-server-time-0') },
  { name: 'One test by FILE:LINE, warm', limit: 0.2, command: () => run(placeOf('rest/unit/time.md')) },
  { name: 'REST and realtime on ably-python', limit: 12, command: onDriver('ably-python') },
  { name: 'REST and realtime on ably-go', limit: 12, command: onDriver('ably-go') },
  { name: 'REST and realtime on ably-java', limit: 12, command: onDriver('ably-java') },
  { name: 'Ten times the corpus, against once', limit: 11, command: corpus(10), unit: corpus(1) },
];

/** A run that broke may well be quick, so it must not count. */
function testsRun(): number {
  const { complete, tests } = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')) as Results;
  if (!complete || tests.some(({ status }) => status === 'error')) throw new Error('The run had errors.');
  return tests.length;
}

console.log(
  `${availableParallelism()} × ${cpus()[0]?.model}, Node.js ${process.versions.node}, median of ${values.rounds}\n`,
);
console.log('| Work | Tests | Seconds | Unit, in seconds | Units | At most | Peak MB |\n|---|--:|--:|--:|--:|--:|--:|');
for (const { name, limit, command, unit = yardstick } of works.filter((work) => work.name.includes(values.only))) {
  // These two also fill the caches and set up the drivers.
  await seconds(unit());
  await seconds(command());
  const peak = await peakMegabytes(command());
  const [units, times]: [number[], number[]] = [[], []];
  for (let round = 0; round < Number(values.rounds); round++) {
    units.push(await seconds(unit()));
    times.push(await seconds(command()));
  }
  const figures = [median(times), median(units), median(times) / median(units)].map((figure) => figure.toFixed(2));
  console.log(`| ${[name, testsRun(), ...figures, limit, Math.round(peak)].join(' | ')} |`);
}

if ('Walks of uts explore'.includes(values.only)) {
  console.log();
  for await (const row of exploreRows(cli, out, Number(values.rounds), testsRun)) console.log(row);
}
