import { type Command, Option } from 'commander';

const examples = `
Examples:
  uts lsp  The command to give an editor. docs/reference/editors.md has the set-up for Neovim and Helix`;

export function register(program: Command): void {
  program
    .command('lsp')
    .description('serve an editor with lint, clause text and completion, on standard input and output')
    // Language clients add these by convention. The server's library reads the second itself.
    .option('--stdio', 'use standard input and output, as it does anyway')
    .addOption(new Option('--clientProcessId <PID>').hideHelp())
    .addHelpText('after', examples)
    .action(async () => (await import('../../lsp/server.js')).serve());
}
