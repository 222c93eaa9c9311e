import type { Command } from 'commander';
import type { ExploreFlags } from '../terminal/explore-in-terminal.js';

const examples = `
Examples:
  uts explore
      1000 walks against ably-js
  uts explore --adapter ably-python --sdk . --walks 3000 --deviations explore-deviations.md --update-deviations
      Record what an SDK is known to break
  uts explore --sdk . --seed 7 --deviations explore-deviations.md
      Other walks, which fail only for news
  uts run uts-results/found --trace
      Replay what was found

Exit codes:
  0    Every invariant held, or was broken only as the deviations file says
  1    There is a new finding, or a walk could not be finished
  2    The search could not start
  130  Ctrl-C; what had been found is kept`;

export function register(program: Command): void {
  program
    .command('explore')
    .description('search an SDK for faults with random walks')
    .option('--adapter <ADAPTER>', 'a built-in adapter or a path (default: ably-js)')
    .option('--sdk <PATH>', "the SDK's package folder or checkout (default: this project's, else the pinned release)")
    .option('--walks <N>', 'how many walks to take (default: 1000)')
    .option('--seed <N>', 'governs every walk (default: 1)')
    .option('--jobs <N>', 'worker processes (default: by CPU count and number of walks)')
    .option('--deviations <FILE>', 'the file of known findings, or none (default: none)')
    .option('--update-deviations', 'add new findings to that file')
    .option('--out <DIR>', 'where results.json, the reports and found/ go (default: uts-results)')
    .addHelpText('after', examples)
    .action(async (flags: ExploreFlags) => {
      const { exploreInTerminal } = await import('../terminal/explore-in-terminal.js');
      process.exitCode = await exploreInTerminal(flags);
    });
}
