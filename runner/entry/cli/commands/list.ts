import { type Command, Option } from 'commander';
import { errataDirOption, errataDirsFor, loadForCommand, printJson, printText, sourcesHelp } from '../spec-command.js';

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
    .addOption(errataDirOption())
    .addHelpText('after', examples)
    .action(async (sources: string[], { format, errataDir }: { format: 'text' | 'json'; errataDir?: string[] }) => {
      const errataDirs = await errataDirsFor(errataDir);
      const tests = (await loadForCommand(sources, errataDirs.length > 0, errataDirs)).files.flatMap(
        (file) => file.tests,
      );
      if (format === 'json') {
        printJson(
          tests.map(({ id, file, line, tier, title, specPoints, digest, refusal, errata }) => {
            return {
              id,
              file,
              line,
              tier,
              title,
              specPoints,
              digest,
              refusal,
              ...(errataDirs.length > 0 && { errata }),
            };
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
