import { type Command, Option } from 'commander';
import { loadForCommand, printText, sourcesHelp, warn } from '../spec-command.js';

const examples = `
Examples:
  uts errata ../specification                        Each erratum, how many tests it changes, and the stale ones
  uts errata ../specification/uts/rest --tests       Also the Test IDs
  uts errata ../specification --patch > errata.diff  For \`git apply\` at the root of the checkout`;

export function register(program: Command): void {
  program
    .command('errata')
    .description('show the corrections that uts makes to specs')
    .argument('[SOURCE...]', sourcesHelp)
    .option('--patch', 'print them as a patch to send upstream')
    .addOption(new Option('--tests', 'list the tests that each erratum changes').conflicts('patch'))
    .addHelpText('after', examples)
    .action(async (sources: string[], flags: { patch?: true; tests?: true }) => {
      const specs = await loadForCommand(sources, true);
      const { describeErrata, patchPreamble } = await import('../../../spec/errata/describe-errata.js');
      if (!flags.patch) {
        printText(describeErrata(specs, flags.tests ?? false));
        return;
      }
      const { loadSpecs } = await import('../../../spec/index.js');
      const { errataPatch } = await import('../../../spec/errata/patch.js');
      const written = await loadSpecs(specs.paths, { cwd: process.cwd(), errata: false });
      const warnings = specs.staleErrata.map(({ message }) => message);
      const patch = errataPatch(written.files, specs.files, warnings);
      warn(patch ? warnings : [...warnings, 'No erratum edits these specs, so the patch is empty.']);
      if (patch) process.stdout.write(patchPreamble(specs) + patch);
    });
}
