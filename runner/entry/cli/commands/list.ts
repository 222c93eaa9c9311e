import { type Command, Option } from 'commander';
import { loadForCommand, printJson, printText, sourcesHelp } from '../spec-command.js';

const examples = `
Examples:
  uts list                                     The bundled tests
  uts list ../specification/uts/rest/unit      The tests of one folder
  uts list ../specification --format json      With titles, spec points and digests`;

export function register(program: Command): void {
  program
    .command('list')
    .description('list the tests in specs')
    .argument('[SOURCE...]', sourcesHelp)
    .addOption(new Option('--format <FORMAT>', 'what to print').choices(['text', 'json']).default('text'))
    .addHelpText('after', examples)
    .action(async (sources: string[], { format }: { format: 'text' | 'json' }) => {
      const tests = (await loadForCommand(sources, false)).files.flatMap((file) => file.tests);
      if (format === 'json') {
        printJson(
          tests.map(({ id, file, line, tier, title, specPoints, digest, refusal }) => {
            return { id, file, line, tier, title, specPoints, digest, refusal };
          }),
        );
        return;
      }
      const lines = tests.map(({ id, file, line, refusal }) => {
        return `${id}  ${file}:${line}${refusal ? `  (cannot run: ${refusal.reason})` : ''}\n`;
      });
      printText(lines.join(''));
    });
}
