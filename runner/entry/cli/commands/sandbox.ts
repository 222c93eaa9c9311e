import type { Command } from 'commander';

const examples = `
Examples:
  uts sandbox
      Prints an API key and the client options that reach the service
  uts sandbox --port 0
      On a free port

It listens on loopback only and keeps everything in memory, until Ctrl-C.`;

export function register(program: Command): void {
  program
    .command('sandbox')
    .description("serve a local stand-in for Ably's REST and realtime service")
    .option('--port <N>', 'the port for HTTP and WebSocket; 0 for a free one', '9110')
    .addHelpText('after', examples)
    .action(async (flags: { port: string }) => {
      const { sandboxCommand } = await import('../../../service/sandbox/sandbox-command.js');
      await sandboxCommand(flags);
    });
}
