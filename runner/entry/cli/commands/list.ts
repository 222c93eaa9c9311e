import { type Command, Option } from 'commander';
import { collect } from '../repeated-flags.js';
import {
  errataDirOption,
  errataDirsFor,
  loadForCommand,
  printJson,
  printText,
  sourcesHelp,
  warn,
} from '../spec-command.js';

interface Flags {
  format: 'text' | 'json';
  errataDir?: string[];
  tier?: string[];
  grep?: string[];
  point?: string[];
}

const examples = `
Examples:
  uts list                                     The bundled tests
  uts list ../specification/uts/rest/unit      The tests of one folder
  uts list ../specification --point RTL4       Those of a clause and its sub-clauses
  uts list ../specification --format json      With titles, spec points and digests`;

export function register(program: Command): void {
  program
    .command('list')
    .description('list the tests in specs')
    .argument('[SOURCE...]', sourcesHelp)
    .option('--tier <TIER>', 'unit, integration or proxy; may be repeated (default: all)', collect)
    .option('--grep <REGEX>', 'only tests whose Test ID matches; may be repeated', collect)
    .option('--point <CLAUSE>', 'only tests of this clause or its sub-clauses; may be repeated', collect)
    .addOption(new Option('--format <FORMAT>', 'what to print').choices(['text', 'json']).default('text'))
    .addOption(errataDirOption())
    .addHelpText('after', examples)
    .action(async (given: string[], { format, errataDir, tier = [], grep = [], point = [] }: Flags) => {
      const { filterTests, resolveEach } = await import('../../../run/index.js');
      // The filters of uts.config.json are those of a run.
      const settings = (await resolveEach({ sources: given.length > 0 ? given : undefined, tier, grep, point }))[0]!;
      const errataDirs = await errataDirsFor(errataDir);
      const specs = await loadForCommand(settings.sources, errataDirs.length > 0, errataDirs);
      const tests = filterTests(specs, settings, (message) => warn([message]));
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
