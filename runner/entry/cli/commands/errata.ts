import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { type LoadedSpecs, loadSpecs } from '../../../spec/index.js';
import { didYouMean, plural, UsageError, writeAtomically } from '../../../support/index.js';
import { errataDirOption, errataDirsFor, loadForCommand, printText, sourcesHelp, warn } from '../spec-command.js';

interface Flags {
  errataDir?: string[];
  only?: string[];
  tests?: true;
  patch?: true;
  out?: string;
  pin?: string;
}

const examples = `
Examples:
  uts errata ../specification                         Each erratum, how many tests it changes, and the stale ones
  uts errata ../specification/uts/rest --tests        Also the Test IDs
  uts errata ../specification --patch > errata.diff   For \`git apply\` at the root of the checkout
  uts errata ../specification --patch --only NAME     The patch of one erratum
  uts errata ../specification --patch --out patches   A patch file for each erratum
  uts errata ../specification --pin my-errata         Let a folder's errata follow their tests from this revision`;

export function register(program: Command): void {
  program
    .command('errata')
    .description('show the corrections that uts makes to specs')
    .argument('[SOURCE...]', sourcesHelp)
    .addOption(errataDirOption())
    .option('--only <NAME>', 'apply this erratum alone; may be repeated', (name, names: string[] = []) => [
      ...names,
      name,
    ])
    .option('--patch', 'print them as a patch to send upstream')
    .option('--out <DIR>', 'with --patch, write NAME.patch there for each erratum')
    .addOption(new Option('--tests', 'list the tests that each erratum changes').conflicts('patch'))
    .addOption(
      new Option('--pin <DIR>', 'record in DIR the tests that its errata are for').conflicts([
        'patch',
        'tests',
        'only',
      ]),
    )
    .addHelpText('after', examples)
    .action(errataCommand);
}

async function errataCommand(sources: string[], flags: Flags): Promise<void> {
  if (flags.out !== undefined && !flags.patch) throw new UsageError('BAD_OPTION', '--out goes with --patch.');
  const errataDirs = [...(await errataDirsFor(flags.errataDir)), ...(flags.pin === undefined ? [] : [flags.pin])];
  const specs = await loadForCommand(sources, flags.only ?? true, errataDirs);
  if (flags.only) await checkNames(flags.only, specs, errataDirs);
  if (flags.pin !== undefined) return pin(specs, flags.pin);
  if (!flags.patch) {
    const { describeErrata } = await import('../../../spec/errata/describe-errata.js');
    return printText(describeErrata(specs, flags.tests ?? false));
  }

  const { patchFor, patchForEach } = await import('../../../spec/errata/make-patches.js');
  const warnings: string[] = [];
  if (flags.out === undefined) {
    const patch = await patchFor(specs, warnings);
    warn(patch ? warnings : [...warnings, 'No erratum edits these specs, so the patch is empty.']);
    process.stdout.write(patch);
    return;
  }
  const patches = await patchForEach(specs, { cwd: process.cwd(), errata: true, errataDirs }, warnings);
  warn([...new Set([...specs.staleErrata.map(({ message }) => message), ...warnings])]);
  try {
    mkdirSync(flags.out, { recursive: true });
  } catch (error) {
    throw new UsageError('BAD_OPTION', `--out cannot be "${flags.out}": ${(error as Error).message}`);
  }
  for (const [name, patch] of patches) writeAtomically(join(flags.out, `${name}.patch`), patch);
  printText(`Wrote ${plural(patches.size, 'patch file')} to ${flags.out}.\n`);
}

async function checkNames(names: string[], { errata }: LoadedSpecs, errataDirs: string[]): Promise<void> {
  const unknown = names.find((name) => !errata.some((erratum) => erratum.name === name));
  if (unknown === undefined) return;
  const { loadErrata } = await import('../../../spec/errata/index.js');
  const known = (await loadErrata(errataDirs, process.cwd(), [])).flatMap((set) => set.errata.map(({ name }) => name));
  throw new UsageError(
    'BAD_OPTION',
    `--only cannot be "${unknown}": no erratum has that name.${didYouMean(unknown, known)}`,
  );
}

async function pin({ errataSets, files, paths, staleErrata }: LoadedSpecs, folder: string): Promise<void> {
  const { pinErrata } = await import('../../../spec/errata/pin-errata.js');
  const written = await loadSpecs(paths, { cwd: process.cwd(), errata: false });
  const { path, tests, renamed } = pinErrata(errataSets, resolve(folder), files, written.files);
  warn(staleErrata.map(({ message }) => message));
  const renames = renamed > 0 ? ` Brought ${plural(renamed, 'name')} in its errata up to date.` : '';
  printText(`Pinned ${plural(tests, 'test')} in ${path}.${renames}\n`);
}
