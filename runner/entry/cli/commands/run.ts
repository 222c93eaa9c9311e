import type { Command } from 'commander';
import type { GivenOptions } from '../../../run/index.js';
import { builtInAdapters } from '../../../sdk/index.js';
import { collect, keepLastPaths } from '../repeated-flags.js';
import { errataDirOption } from '../spec-command.js';

const examples = `
Examples:
  uts run
      The bundled specs, against ably-js
  uts run ../specification/uts --tier unit --deviations deviations.md
      Upstream's unit tests, with known failures as the baseline
  uts run ../specification/uts --grep RTL4a --trace
      A few tests, with all that crossed the wire
  uts run specs/channels.md:58
      The test that holds that line
  uts run --failed
      What failed last time
  uts run --adapter ably-js --adapter ably-python --deviations "known/{adapter}.md"
      Two SDKs side by side. --sdk and --deviations also take ADAPTER=PATH, once for each
  uts run https://github.com/ably/specification.git#main --adapter ably-python --sdk .
      The specs from git, against a checkout of an SDK

uts.config.json may hold any option, and "sources". A flag overrides it.

Exit codes:
  0    No test is fail, fixed or error
  1    Some test is, or no test was decided, or one is spec-error or unsupported
       and the deviations file does not list it (with --strict, even if it does)
  2    The run could not start, or its filters match no test. An empty shard,
       --changed with no change and --failed after a green run exit 0
  130  Ctrl-C; results.json holds the tests that finished`;

export function register(program: Command): void {
  program
    .command('run')
    .description('run specs against an SDK')
    .argument(
      '[SOURCE...]',
      'spec files, FILE:LINE, folders or git URLs with an optional #ref (default: the bundled specs)',
    )
    .option(
      '--adapter <ADAPTER>',
      `${builtInAdapters.join(', ')} or a path; may be repeated (default: ably-js)`,
      collect,
    )
    .option(
      '--sdk <PATH>',
      "the SDK's package folder or checkout (default: this project's, else the pinned release)",
      collect,
    )
    .option('--tier <TIER>', 'unit, integration or proxy; may be repeated (default: all)', collect)
    .option('--grep <REGEX>', 'only tests whose Test ID matches; may be repeated', collect)
    .option('--point <CLAUSE>', 'only tests of this clause or its sub-clauses; may be repeated', collect)
    .option('--changed <REF>', 'only spec files that differ from this git ref, or whose helpers do')
    .option('--failed', 'only tests that failed the last run in --out, with its options')
    .option('--retry <N>', 'try a failure in the integration or proxy tier up to N more times, alone (default: 0)')
    .option('--deviations <FILE>', 'the file of known failures, or none (default: none)', collect)
    .option('--update-deviations', 'add new failures to that file, and remove fixed ones')
    .option('--no-errata', 'run the specs exactly as written')
    .addOption(errataDirOption())
    .option('--strict', 'also exit 1 for spec-error and unsupported')
    .option('--seed <N>', 'governs every random source (default: 1)')
    .option('--jobs <N>', 'worker processes (default: by CPU count and number of tests)')
    .option('--shard <I/N>', 'run the Ith of N parts, such as 1/4')
    .option('--timeout <MS>', 'real-time limit for a test; 0 for none (default: 30000 for unit, else 120000)')
    .option('--trace', 'print and keep the whole wire trace of every test')
    .option('--verbose', 'also print what is no news, and every failure and warning in full')
    .option('--watch', 'rerun what an edit to a spec, a helper, an erratum or the SDK affects')
    .option('--endpoint <E>', 'use this real service for the integration and proxy tiers')
    .option('--out <DIR>', 'where results.json and the reports go (default: uts-results)')
    .addHelpText('after', examples)
    .hook('preAction', (command) => keepLastPaths(command, ['sdk', 'deviations']))
    .action(async (sources: string[], flags: GivenOptions) => {
      const { runInTerminal } = await import('../terminal/run-in-terminal.js');
      process.exitCode = await runInTerminal({
        ...flags,
        sources: sources.length > 0 ? sources : undefined,
        // Commander makes this true when the flag is absent, which would override the config file.
        errata: flags.errata ? undefined : false,
      });
    });
}
