import { type Command, Option } from 'commander';
import { loadForCommand, printJson, printText, sourcesHelp, warn } from '../spec-command.js';

interface AuditFlags {
  derived: string;
  name?: string;
  format: 'text' | 'json';
  strict?: true;
}

const examples = `
Examples:
  uts audit ../specification --derived test/uts
      The missing, unknown and duplicated Test IDs
  uts audit ../specification --derived test/uts --name ably-java --format json > ably-java.json
      A file for \`uts report\`, which shows the SDK as translated`;

export function register(program: Command): void {
  program
    .command('audit')
    .description('compare the Test IDs of a hand-translated suite with the specs')
    .argument('[SOURCE...]', sourcesHelp)
    .requiredOption('--derived <DIR>', 'the folder of tests that carry "UTS: <id>" comments or @UTS tags')
    .option('--name <NAME>', "the SDK's name in reports (default: the folder's name)")
    .addOption(new Option('--format <FORMAT>', 'what to print').choices(['text', 'json']).default('text'))
    .option('--strict', 'exit 1 if any ID is missing, unknown or duplicated')
    .addHelpText('after', examples)
    .action(async (sources: string[], { derived, name, format, strict }: AuditFlags) => {
      const { auditSuite, formatAudit } = await import('../../../report/audit/index.js');
      const warnings: string[] = [];
      const audit = await auditSuite(await loadForCommand(sources, false), { folder: derived, name, warnings });
      warn(warnings);
      if (format === 'json') printJson(audit);
      else printText(formatAudit(audit));
      if (strict && audit.missing.length + audit.unknown.length + audit.duplicated.length > 0) process.exitCode = 1;
    });
}
