import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { failsRun, type Results } from '../../results/index.js';
import { builtInAdapters } from '../../sdk/index.js';
import { type LoadedSpecs, tiers } from '../../spec/index.js';
import { UsageError } from '../../support/index.js';
import type { GivenOptions } from '../options.js';
import type { Settings } from '../settings.js';

type Failed = NonNullable<Results['notRerun']>;

/** The run that `--failed` goes by. */
export async function readLastRun({ cwd, out }: Settings): Promise<Results> {
  const name = join(out, 'results.json');
  const refuse = (problem: string): UsageError =>
    new UsageError('NO_LAST_RUN', `--failed needs the results of a complete run, and ${name} ${problem}.`);
  if (!existsSync(resolve(cwd, name))) throw refuse('does not exist. Give the --out and each --adapter of that run');
  const last = (await import('../../results/read.js')).readResults(resolve(cwd, name));
  if (!last.complete || last.tests.length < (last.planned ?? 0)) throw refuse('is of one that did not finish');
  return last;
}

export function failuresOf({ tests, options }: Results, strict = false): Failed {
  return tests.filter((test) => failsRun(test, strict || !!options?.strict)).map(({ id, file }) => ({ id, file }));
}

/**
 * What `--failed` takes from the last run in place of uts.config.json, since a pass with another SDK, seed or service
 * would say nothing of the failure. Flags still come first.
 */
export function optionsOf(last: Results, adapter: string | undefined): GivenOptions {
  const { options, filters, service, seed, spec, sdk } = last;
  const ran = options?.adapter ?? builtInAdapters.find((name) => name === sdk.name);
  const ofSdk = options && { sdk: options.sdk, deviations: options.deviations ?? 'none' };
  return {
    ...((adapter ?? ran) === ran && ran !== undefined && { adapter: ran, ...ofSdk }),
    ...((options ?? spec) && { sources: (options ?? spec)!.sources }),
    ...(filters && { errata: filters.errata, errataDir: options?.errataDirs ?? filters.errataDirs }),
    ...(options && { strict: options.strict, timeout: options.timeout }),
    ...(seed !== undefined && { seed }),
    endpoint: service?.kind === 'endpoint' ? service.endpoint : undefined,
    ...{ tier: [...tiers], grep: undefined, point: undefined, changed: undefined, shard: undefined },
  };
}

/** The failures that stand in a folder, read before a run replaces its results. */
export interface Standing {
  sdk: string;
  sources: string;
  failed: Failed;
}

export function standingFailures(out: string): Standing | undefined {
  try {
    const last = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')) as Results;
    const earlier = (last.notRerun ?? []).map(({ id, file }) => ({ id: String(id), file: String(file) }));
    return { sdk: last.sdk.name, sources: String(last.spec?.sources), failed: [...failuresOf(last), ...earlier] };
  } catch {
    return undefined;
  }
}

/** Those that this run has left untried, and that may still exist. */
export function notRerun(standing: Standing | undefined, { sdk, tests }: Results, specs: LoadedSpecs): Failed {
  if (standing?.sdk !== sdk.name) return [];
  const ran = new Set(tests.map(({ id }) => id));
  const loaded = new Set(specs.files.flatMap((file) => file.tests.map(({ id }) => id)));
  const isGone = ({ id, file }: Failed[number]): boolean =>
    !loaded.has(id) &&
    (specs.files.some((each) => each.file === file) ||
      (String(specs.sources) === standing.sources &&
        !specs.checkouts.some(({ root }) => existsSync(join(root, file)))));
  return standing.failed.filter((test) => !ran.has(test.id) && !isGone(test));
}
