#!/usr/bin/env node
import './check-node.js';
import { Command, CommanderError } from 'commander';
import { version } from '../../support/index.js';
import { describeFault } from './describe-fault.js';
import { warnOfRepeats } from './repeated-flags.js';
import { register as adapter } from './commands/adapter.js';
import { register as init } from './commands/init.js';
import { register as list } from './commands/list.js';
import { register as lint } from './commands/lint.js';
import { register as lsp } from './commands/lsp.js';
import { register as errata } from './commands/errata.js';
import { register as proxy } from './commands/proxy.js';
import { register as coverage } from './commands/coverage.js';
import { register as audit } from './commands/audit.js';
import { register as diff } from './commands/diff.js';
import { register as report } from './commands/report.js';
import { register as sandbox } from './commands/sandbox.js';
import { register as explore } from './commands/explore.js';
import { register as run } from './commands/run.js';

/** In the order that `uts --help` shows them. */
const commands = [init, run, explore, report, diff, coverage, audit, lint, lsp, list, errata, adapter, proxy, sandbox];

const program = new Command('uts')
  .description("Runs Ably's Universal Test Specifications against any SDK, straight from the Markdown.")
  .version(version)
  .showHelpAfterError('(add --help for usage and examples)')
  .exitOverride()
  .addHelpText(
    'after',
    `
Examples:
  uts run                                   The bundled specs, against ably-js
  uts run ../specification/uts --tier unit  A checkout of the upstream specs
  uts run --help                            The options of one command`,
  );
for (const register of commands) register(program);
warnOfRepeats(program);

// A reader such as `head` may leave early. The work goes on, so that its files are still written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) process.stderr.write(describeFault(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  if (error instanceof CommanderError && error.exitCode !== 0 && program.args[0] === 'run') {
    const flags = program.commands.find((command) => command.name() === 'run')!.opts();
    const { forgetEarlierRun } = await import('../../run/index.js');
    await forgetEarlierRun(flags).catch((fault: unknown) => process.stderr.write(describeFault(fault)));
  }
}
