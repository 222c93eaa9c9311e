import type { Command } from 'commander';
import { builtInAdapters } from '../../../sdk/index.js';

const examples = `
Examples:
  uts adapter check ./driver.json                      A manifest that names a driver command
  uts adapter check ./build/driver                     An executable driver
  uts adapter check ably-python --sdk ../ably-python   A built-in adapter, with a checkout of its SDK`;

export function register(program: Command): void {
  program
    .command('adapter')
    .description('tools for writing an adapter')
    .addHelpText('after', examples)
    .command('check')
    .description('test an adapter or driver against the protocol, and name what is wrong')
    .argument(
      '<ADAPTER>',
      `${builtInAdapters.join(', ')}, or the path of an adapter module, a driver or a driver manifest`,
    )
    .option('--sdk <PATH>', "the SDK's package folder or checkout")
    .option('--grep <REGEX>', 'only the checks whose titles match')
    .option('--timeout <MS>', 'the limit on each request to a driver; 0 turns it off', '10000')
    .addHelpText('after', examples)
    .action(async (adapter: string, options: { sdk?: string; grep?: string; timeout: string }) => {
      const { checkCommand } = await import('../../../run/adapter-check/index.js');
      process.exitCode = await checkCommand(adapter, options);
    });
}
