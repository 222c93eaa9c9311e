import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Shard } from './workers/plan.js';
import { endpointOrigin } from '../network/index.js';
import { type Tier, tiers } from '../spec/index.js';
import { didYouMean, UsageError } from '../support/index.js';
import type { GivenOptions } from './options.js';

/** A run's options, checked and complete. Paths are as the user gave them, relative to `cwd`. */
export interface Settings {
  cwd: string;
  sources: string[];
  adapter: string;
  sdk: string | undefined;
  tiers: Tier[];
  grep: string | undefined;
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
  out: string;
  /** Whether uts.config.json had a say. */
  configured: boolean;
}

export const configName = 'uts.config.json';
export const defaultAdapter = 'ably-js';

const maxJobs = 256;
const maxTimeoutMs = 24 * 60 * 60 * 1000;

type Refuse = (problem: string) => UsageError;

export async function resolveSettings(given: GivenOptions): Promise<Settings> {
  const cwd = resolve(given.cwd ?? '.');
  const configPath = join(cwd, configName);
  const configured = existsSync(configPath);
  const config = configured ? (await import('./read-config.js')).readConfig(configPath) : {};
  const options: GivenOptions = {
    ...config,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };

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

  const deviations = options.deviations === 'none' ? undefined : option('deviations', notEmpty);
  if (options.updateDeviations && deviations === undefined) {
    throw new UsageError('BAD_OPTION', '--update-deviations needs a file to update. Add --deviations deviations.md.');
  }
  return {
    cwd,
    sources: options.sources ?? [],
    adapter: option('adapter', notEmpty) ?? defaultAdapter,
    sdk: option('sdk', notEmpty),
    tiers: option('tier', readTiers) ?? [...tiers],
    grep: option('grep', readPattern),
    deviations,
    updateDeviations: options.updateDeviations ?? false,
    runDeviations: !/^(|0|false)$/i.test(process.env.RUN_DEVIATIONS ?? ''),
    errata: options.errata ?? true,
    errataDirs: [options.errataDir ?? []].flat(),
    strict: options.strict ?? false,
    seed: option('seed', wholeNumber(0, Number.MAX_SAFE_INTEGER, 1)) ?? 1,
    jobs: option('jobs', wholeNumber(1, maxJobs, 4)),
    shard: option('shard', readShard),
    timeout: option('timeout', wholeNumber(0, maxTimeoutMs, 30000)),
    trace: options.trace ?? false,
    watch: options.watch ?? false,
    endpoint: option('endpoint', readEndpoint),
    out: option('out', notEmpty) ?? 'uts-results',
    configured,
  };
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
