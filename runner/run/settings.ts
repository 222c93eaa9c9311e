import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Shard } from './workers/plan.js';
import { endpointOrigin } from '../network/index.js';
import type { Results } from '../results/index.js';
import { type Tier, tiers } from '../spec/index.js';
import { didYouMean, UsageError } from '../support/index.js';
import type { GivenOptions } from './options.js';
import { outFolderOf, pathFor } from './per-adapter.js';
import type { Standing } from './selection/last-run.js';
import { type Place, splitSources } from './selection/lines.js';

/** The options of one adapter's run, checked and complete. Paths are as the user gave them, relative to `cwd`. */
export interface Settings {
  cwd: string;
  /** Less their lines, which are in `places`. */
  sources: string[];
  places: Place[];
  adapter: string;
  sdk: string | undefined;
  tiers: Tier[];
  grep: string[] | undefined;
  points: string[];
  changed: string | undefined;
  failed: boolean;
  /** The run whose failures `--failed` selects. */
  lastRun?: Results;
  /** What had failed in `out` before this run. */
  standing?: Standing;
  retry: number;
  verbose: boolean;
  deviations: string | undefined;
  updateDeviations: boolean;
  /** RUN_DEVIATIONS: listed deviations count as failures. */
  runDeviations: boolean;
  errata: boolean;
  errataDirs: string[];
  strict: boolean;
  seed: number;
  jobs: number | undefined;
  shard: Shard | undefined;
  timeout: number | undefined;
  trace: boolean;
  watch: boolean;
  endpoint: string | undefined;
  /** This adapter's folder. */
  out: string;
  /** The folder that was asked for, which holds those of several adapters. */
  sharedOut: string;
  /** The options that the caller gave, and no file. */
  given: (keyof GivenOptions)[];
  /** Whether uts.config.json had a say. */
  configured: boolean;
}

export const configName = 'uts.config.json';
export const defaultAdapter = 'ably-js';

const maxJobs = 256;
const maxRetries = 100;
const maxTimeoutMs = 24 * 60 * 60 * 1000;

type Refuse = (problem: string) => UsageError;

/** For work that has one SDK. */
export async function resolveSettings(given: GivenOptions): Promise<Settings> {
  const [settings, ...others] = await resolveEach(given);
  if (others.length === 0) return settings!;
  const source = given.adapter === undefined ? `${configName} names` : 'it was given';
  throw new UsageError(
    'BAD_OPTION',
    `This takes one adapter, and ${source} several. Name one, such as ${settings!.adapter}.`,
  );
}

/** The settings of each adapter. `inherited` comes after what is given and before the config file. */
export async function resolveEach(given: GivenOptions, inherited: GivenOptions = {}): Promise<Settings[]> {
  const cwd = resolve(given.cwd ?? '.');
  const configPath = join(cwd, configName);
  const configured = existsSync(configPath);
  const config = configured ? (await import('./read-config.js')).readConfig(configPath) : {};
  const stated = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const options: GivenOptions = { ...config, ...inherited, ...stated };

  function option<Key extends keyof GivenOptions, Value>(
    key: Key,
    read: (value: NonNullable<GivenOptions[Key]>, refuse: Refuse) => Value,
  ): Value | undefined {
    const value = options[key];
    const name = given[key] === undefined ? `${configPath}: "${key}"` : `--${key}`;
    return value === undefined
      ? undefined
      : read(value, (problem) => new UsageError('BAD_OPTION', `${name} ${problem}`));
  }

  const adapters = option('adapter', listOf(notEmpty)) ?? [defaultAdapter];
  const out = option('out', notEmpty) ?? 'uts-results';
  if (options.watch && adapters.length > 1) throw new UsageError('BAD_OPTION', '--watch takes one adapter.');
  if (given.errataDir?.length && options.errata === false) {
    throw new UsageError('BAD_OPTION', '--errata-dir has no effect while errata are off. Leave out one of the two.');
  }
  const common = {
    cwd,
    ...splitSources(options.sources ?? [], cwd),
    tiers: option('tier', readTiers) ?? [...tiers],
    grep: option('grep', listOf(readPattern)),
    points: option('point', readPoints) ?? [],
    changed: option('changed', notEmpty),
    failed: options.failed ?? false,
    retry: option('retry', wholeNumber(0, maxRetries, 2)) ?? 0,
    verbose: options.verbose ?? false,
    updateDeviations: options.updateDeviations ?? false,
    runDeviations: !/^(|0|false)$/i.test(process.env.RUN_DEVIATIONS ?? ''),
    errata: options.errata ?? true,
    errataDirs: options.errata === false ? [] : [options.errataDir ?? []].flat(),
    strict: options.strict ?? false,
    seed: option('seed', wholeNumber(0, Number.MAX_SAFE_INTEGER, 1)) ?? 1,
    jobs: option('jobs', wholeNumber(1, maxJobs, 4)),
    shard: option('shard', readShard),
    timeout: option('timeout', wholeNumber(0, maxTimeoutMs, 30000)),
    trace: options.trace ?? false,
    watch: options.watch ?? false,
    endpoint: option('endpoint', readEndpoint),
    sharedOut: out,
    given: Object.keys(stated) as Settings['given'],
    configured,
  };
  return adapters.map((adapter) => {
    const path = (key: 'sdk' | 'deviations', shared: boolean): string | undefined =>
      option(key, (value, refuse) =>
        pathFor(adapter, adapters, [value].flat(), { shared, mayBeIdle: given[key] === undefined, refuse }),
      );
    // One SDK's baseline would excuse another's failures, whereas one package holds every build of ably-js.
    const file = path('deviations', false);
    const sdk = path(
      'sdk',
      adapters.every((each) => /^ably-js(-[a-z-]+)?$/.test(each)),
    );
    const deviations = file === 'none' ? undefined : file;
    if (options.updateDeviations && deviations === undefined) {
      const example = `${adapters.length > 1 ? `${adapter}=` : ''}deviations.md`;
      throw new UsageError('BAD_OPTION', `--update-deviations needs a file to update. Add --deviations ${example}.`);
    }
    return { ...common, adapter, sdk, deviations, out: outFolderOf(adapter, adapters, out) };
  });
}

function listOf(
  read: (value: string, refuse: Refuse) => string,
): (values: string | string[], refuse: Refuse) => string[] {
  return (values, refuse) => [...new Set([values].flat())].map((value) => read(value, refuse));
}

function readPoints(value: string | string[], refuse: Refuse): string[] {
  const points = [value].flat().flatMap((each) => each.split(',').map((point) => point.trim()));
  const odd = points.find((point) => !/^[A-Za-z][A-Za-z\d-]*$/.test(point));
  if (odd !== undefined) throw refuse(`cannot be "${odd}". Give a clause, such as RTL4 or RTL4a.`);
  return [...new Set(points)];
}

function notEmpty(value: string, refuse: Refuse): string {
  if (value === '') throw refuse('cannot be empty.');
  return value;
}

export function wholeNumber(
  least: number,
  most: number,
  example: number,
): (value: number | string, refuse: Refuse) => number {
  return (value, refuse) => {
    const number = Number(value);
    if (/^\d+$/.test(String(value)) && number >= least && number <= most) return number;
    throw refuse(`cannot be "${value}". Give a whole number from ${least} to ${most}, such as ${example}.`);
  };
}

function readTiers(value: string | string[], refuse: Refuse): Tier[] | undefined {
  const names = [value].flat().flatMap((each) => each.split(','));
  const unknown = names.find((name) => !tiers.includes(name as Tier));
  if (unknown !== undefined) {
    throw refuse(`cannot be "${unknown}".${didYouMean(unknown, tiers)} The tiers are ${tiers.join(', ')}.`);
  }
  return names.length > 0 ? tiers.filter((tier) => names.includes(tier)) : undefined;
}

/** Checked now, or the whole unit tier would run before a slip came to light. */
function readEndpoint(value: string): string {
  endpointOrigin(value);
  return value;
}

function readPattern(value: string, refuse: Refuse): string {
  try {
    new RegExp(value);
    return value;
  } catch (error) {
    throw refuse(`needs a regular expression, such as 'RTL4|RTL5'. ${(error as Error).message}.`);
  }
}

function readShard(value: string, refuse: Refuse): Shard {
  const [index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(value)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw refuse(`cannot be "${value}". Give I/N with I from 1 to N, such as 1/4.`);
}
