import type { Command } from 'commander';

const examples = `
Examples:
  uts proxy
      In place of Ably's Go proxy, for a test suite that expects it on port 9100
  uts proxy --port 0 --endpoint http://127.0.0.1:8080
      On a free port, in front of "uts sandbox --port 8080"

It listens on loopback only, until Ctrl-C.`;

export function register(program: Command): void {
  program
    .command('proxy')
    .description("serve the fault proxy, with the control API of Ably's Go proxy")
    .option('--port <N>', "the control API's port; 0 for a free one", '9100')
    .option('--endpoint <E>', "where sessions that target Ably's sandbox go instead: an endpoint name, host or URL")
    .addHelpText('after', examples)
    .action(async (flags: { port: string; endpoint?: string }) => {
      const { proxyCommand } = await import('../../../service/proxy/proxy-command.js');
      await proxyCommand(flags);
    });
}
