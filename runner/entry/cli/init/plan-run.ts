import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { configName, type GivenOptions } from '../../../run/index.js';
import { builtInAdapters } from '../../../sdk/index.js';
import { isGitUrl, type LoadedSpecs, whatATestIs, withoutPassword } from '../../../spec/index.js';
import { printableLine, UsageError } from '../../../support/index.js';
import { adapterFor, detectSdk, type Project } from './detect-sdk.js';
import { pathFrom, pinned, readSpecs, triagedSpecs } from './pin-specs.js';

export interface InitOptions {
  adapter?: string;
  specs?: string;
  sdk?: string;
}

export interface PlannedRun {
  project: Project;
  /** What to write as uts.config.json. Undefined if there is one. */
  config: (GivenOptions & { $schema?: string }) | undefined;
  /** What an existing config leaves unsaid, and so goes on the command line. */
  flags: GivenOptions;
  /** Undefined if the default specs are out of reach. */
  specs: LoadedSpecs | undefined;
  warnings: string[];
}

const deviations = 'uts-deviations.md';
const schema = 'node_modules/uts/schemas/config.schema.json';

/** Settles what `uts run` is to do in this project. An existing uts.config.json has the last word. */
export async function planRun(options: InitOptions, cwd: string): Promise<PlannedRun> {
  const { resolveAdapter } = await import('../../../run/resolve-adapter.js');
  if (options.adapter !== undefined) await resolveAdapter(options.adapter, cwd);
  const here = await configIn(cwd);
  const named = options.sdk === undefined ? undefined : resolve(cwd, options.sdk);
  if (named && !existsSync(named)) throw new UsageError('NO_SUCH_PATH', `--sdk: ${options.sdk} does not exist.`);
  const [chosen] = [here?.adapter ?? options.adapter ?? []].flat();
  const project = await detectSdk(cwd, chosen ?? (named && (await adapterFor(named))));
  if (here) project.root = cwd;
  const { root } = project;
  const existing = here ?? (await configIn(root));
  const path = (given: string): string => pathFrom(root, cwd, given);
  const adapterFrom = (given: string): string => (builtInAdapters.includes(given) ? given : path(given));
  const wanted = {
    sources: options.specs === undefined ? undefined : [isGitUrl(options.specs) ? options.specs : path(options.specs)],
    adapter: options.adapter === undefined ? undefined : adapterFrom(options.adapter),
    sdk: options.sdk === undefined ? undefined : path(options.sdk),
  };
  project.adapter = [existing?.adapter ?? wanted.adapter ?? project.adapter].flat()[0]!;

  const warnings: string[] = [];
  const sources = existing?.sources ?? wanted.sources ?? (existing ? [] : [triagedSpecs]);
  for (const url of sources.filter(isGitUrl)) process.stderr.write(`Reading ${printableLine(withoutPassword(url))}\n`);
  const specs = await readSpecs(sources, root).catch((error: unknown) => {
    if (!(error instanceof UsageError && error.code === 'GIT_FAILED') || options.specs !== undefined) throw error;
    warnings.push(`${error.message}\nTo work offline, put a copy's folder in "sources" in ${configName}.`);
    return undefined;
  });
  warnings.push(...(specs?.warnings.filter((text) => text.startsWith('Cannot fetch')) ?? []));
  const tests = specs?.files.flatMap((file) => file.tests);
  if (tests?.length === 0)
    throw new UsageError('NO_TESTS', `There is no Test ID in ${sources.join(', ')}. ${whatATestIs}`);
  const pinnedSources = sources.map((source) => (specs ? pinned(source, specs) : source));

  if (!existing) {
    const sdk = wanted.sdk ?? (project.sdk && pathFrom(root, project.sdk, '.'));
    const config: PlannedRun['config'] = {
      ...(existsSync(join(root, schema)) && { $schema: schema }),
      sources: pinnedSources,
      adapter: project.adapter,
      ...(sdk && { sdk }),
      ...((!tests || tests.some(({ tier }) => tier === 'unit')) && { tier: ['unit'] }),
      deviations,
    };
    return { project, config, flags: {}, specs, warnings };
  }

  for (const [key, flag] of [
    ['sources', 'specs'],
    ['adapter', 'adapter'],
    ['sdk', 'sdk'],
  ] as const) {
    const [kept, given] = [existing[key], wanted[key]].map((value) => value && String(value));
    if (kept && given && kept !== given && kept.replace(/#\w+$/, '') !== given) {
      warnings.push(`--${flag} was not applied, since ${configName} has "${key}": ${JSON.stringify(existing[key])}.`);
    }
  }
  const flags: GivenOptions = {
    ...(!existing.sources && wanted.sources && { sources: pinnedSources }),
    ...(!existing.adapter && project.adapter !== 'ably-js' && { adapter: project.adapter }),
    ...(!existing.sdk && wanted.sdk && { sdk: wanted.sdk }),
    ...((existing.deviations ?? 'none') === 'none' && { deviations }),
  };
  return { project, config: undefined, flags, specs, warnings };
}

async function configIn(folder: string): Promise<GivenOptions | undefined> {
  const path = join(folder, configName);
  return existsSync(path) ? (await import('../../../run/read-config.js')).readConfig(path) : undefined;
}
