import { existsSync } from 'node:fs';
import { Option } from 'commander';
import { type LoadedSpecs, whatATestIs } from '../../spec/index.js';
import { printable, UsageError } from '../../support/index.js';

/** The specs that a command was given, with their warnings printed. Finding no test is an error. */
export async function loadForCommand(
  sources: string[],
  errata: boolean | string[],
  errataDirs: string[] = [],
): Promise<LoadedSpecs> {
  const { loadSpecs } = await import('../../spec/index.js');
  const specs = await loadSpecs(sources.length > 0 ? sources : await configuredSources(), {
    cwd: process.cwd(),
    errata,
    errataDirs,
  });
  warn(specs.warnings);
  if (specs.files.some(({ tests }) => tests.length > 0)) return specs;
  throw new UsageError('NO_TESTS', `No tests in ${specs.sources.join(', ')}. ${whatATestIs}`);
}

async function configuredSources(): Promise<string[]> {
  const { resolveEach } = await import('../../run/settings.js');
  return (await resolveEach({}))[0]!.sources;
}

export const errataDirOption = (): Option =>
  new Option(
    '--errata-dir <DIR>',
    'a folder of errata to apply as well as the bundled ones; may be repeated',
  ).argParser((folder: string, earlier: string[] | undefined) => [...(earlier ?? []), folder]);

/** The folders that `--errata-dir` gave, or else those of uts.config.json. */
export async function errataDirsFor(given: string[] | undefined): Promise<string[]> {
  if (given) return given;
  const { configName } = await import('../../run/settings.js');
  if (!existsSync(configName)) return [];
  return [(await import('../../run/read-config.js')).readConfig(configName).errataDir ?? []].flat();
}

export function warn(warnings: string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}

export const printText = (text: string): void => void process.stdout.write(printable(text));

export const printJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);

export const sourcesHelp = 'spec files, folders or git URLs with an optional #ref (default: the bundled specs)';
