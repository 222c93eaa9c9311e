import { type Command, Option } from 'commander';
import type { SandboxFlags } from '../../../service/index.js';

const examples = `
Examples:
  uts sandbox
      Prints an API key and the client options that reach the service
  uts sandbox --port 0 --key local.test:s3cret --format json
      On free ports, with a fixed key. Prints {port, tlsPort, caFile, key} on one line when it is ready

It listens on loopback only and keeps everything in memory, until Ctrl-C.`;

export function register(program: Command): void {
  program
    .command('sandbox')
    .description("serve a local stand-in for Ably's REST and realtime service")
    .option('--port <N>', 'the port for HTTP and WebSocket; 0 for a free one', '9110')
    .option('--tls-port <N>', 'the port for the same over TLS; 0 for a free one', '0')
    .option('--key <KEY>', 'the API key of the ready-made app, as APP.KEY:SECRET (default: a new one)')
    .option('--max-memory <MiB>', 'the cap on what it holds (default: 256, or a third of the heap if that is less)')
    .addOption(new Option('--format <FORMAT>', 'how to say that it is ready').choices(['text', 'json']).default('text'))
    .addHelpText('after', examples)
    .action(async (flags: SandboxFlags) => {
      const { sandboxCommand } = await import('../../../service/sandbox/sandbox-command.js');
      await sandboxCommand(flags);
    });
}
