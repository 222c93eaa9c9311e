import { type Command, InvalidArgumentError } from 'commander';
import type { InitOptions } from '../init/init.js';

const examples = `
It writes uts.config.json, uts-deviations.md, .github/workflows/uts.yml and, where there is a
package.json, its "uts" script. Whatever is there already is kept. The baseline starts from the
triage that comes with uts, and a run of the unit tier fits it to your SDK.

Examples:
  uts init
      In a checkout of an SDK, with upstream's specs at the revision that was triaged
  uts init --specs ../specification
      With a copy of the specs, which needs no network
  uts init --adapter ably-js-browser --specs https://github.com/ably/specification.git#main
      Another build, with the specs pinned to the commit that main is at now

Exit codes:
  0    The files are in place. A warning says if the baseline could not be checked
  1    They are, but some test ended in an error, which no baseline can list
  2    Nothing was written`;

export function register(program: Command): void {
  program
    .command('init')
    .description("set uts up in an SDK's repository")
    .option('--adapter <ADAPTER>', "a built-in adapter or a path (default: by this project's SDK)", once)
    .option('--specs <SOURCE>', 'a folder, or a git URL with an optional #ref (default: ably/specification)', once)
    .option('--sdk <PATH>', "the SDK, where it is neither this checkout nor this project's dependency", once)
    .addHelpText('after', examples)
    .action(async (options: InitOptions) => {
      const { init } = await import('../init/init.js');
      const { interruptibly } = await import('../terminal/interruptibly.js');
      process.exitCode = await interruptibly((signal) => init(options, process.cwd(), signal));
    });
}

function once(value: string, earlier: string | undefined): string {
  if (value === '') throw new InvalidArgumentError('It cannot be empty.');
  if (earlier !== undefined) throw new InvalidArgumentError('Give it only once.');
  return value;
}
