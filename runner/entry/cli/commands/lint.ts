import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { UsageError } from '../../../support/index.js';
import { errataDirOption, errataDirsFor, printJson, printText, sourcesHelp, warn } from '../spec-command.js';

const formats = ['text', 'json', 'github', 'sarif'] as const;

interface Flags {
  format: (typeof formats)[number];
  disable?: string[];
  features?: string[];
  withErrata?: true;
  errataDir?: string[];
  baseline?: string;
  updateBaseline?: true;
  listRules?: true;
}

const examples = `
Examples:
  uts lint ../specification                            The upstream specs, as written
  uts lint ../specification --with-errata              What the errata leave uncorrected
  uts lint my-specs --disable mock-contract,json-body  Without two rules
  uts lint uts --baseline lint.json --update-baseline  Accept today's findings
  uts lint uts --baseline lint.json                    Only what is new since then
  uts lint uts --format github                         Annotations, in a GitHub workflow`;

export function register(program: Command): void {
  program
    .command('lint')
    .description('find faults in specs, with no SDK')
    .argument('[SOURCE...]', sourcesHelp)
    .addOption(new Option('--format <FORMAT>', 'what to print').choices(formats).default('text'))
    .option('--disable <RULE>', 'switch off a rule; may be repeated', (names: string, earlier: string[] = []) => [
      ...earlier,
      ...names.split(','),
    ])
    .option(
      '--features <FILE>',
      'a features spec, for spec points and the IDL; may be repeated (default: those of the checkout)',
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .option('--baseline <FILE>', 'a file of known findings, or none; only new ones are reported (default: none)')
    .option('--update-baseline', 'make that file list what is found now')
    .option('--with-errata', 'read the specs as the errata correct them')
    .addOption(errataDirOption())
    .option('--list-rules', 'print the rules and exit')
    .addHelpText('after', examples)
    .action(lintCommand);
}

async function lintCommand(sources: string[], flags: Flags): Promise<void> {
  const { lint, rules } = await import('../../../lint/lint.js');
  const { lintText, rulesText } = await import('../../../lint/formats/text.js');
  if (flags.listRules) {
    const others = Object.keys(flags).filter((name) => name !== 'listRules' && name !== 'format');
    if (sources.length + others.length > 0 || !['text', 'json'].includes(flags.format))
      throw new UsageError('BAD_OPTION', '--list-rules takes no SOURCE, and no option but --format text or json.');
    if (flags.format === 'text') return printText(rulesText(rules));
    return printJson(rules.map(({ name, severity, summary, fix }) => ({ name, severity, summary, fix })));
  }

  const configPath = resolve((await import('../../../run/settings.js')).configName);
  const config = existsSync(configPath) ? (await import('../../../run/read-config.js')).readConfig(configPath) : {};
  const baseline = flags.baseline ?? config.lint?.baseline;
  const linted = await lint(sources.length > 0 ? sources : (config.sources ?? []), {
    cwd: process.cwd(),
    disable: [...(config.lint?.disable ?? []), ...(flags.disable ?? [])],
    withErrata: flags.withErrata ?? false,
    errataDirs: await errataDirsFor(flags.errataDir),
    features: flags.features,
    baseline: baseline === 'none' ? undefined : baseline,
    updateBaseline: flags.updateBaseline,
  });
  warn(linted.warnings);
  const findings = linted.findings.map(({ finding }) => finding);
  if (findings.some(({ severity }) => severity === 'error')) process.exitCode = 1;
  switch (flags.format) {
    case 'text':
      return printText(lintText(linted));
    case 'json':
      return printJson(findings);
    case 'github':
      return (await import('../../../lint/formats/github.js')).printAnnotations(linted);
    case 'sarif':
      return printJson((await import('../../../lint/formats/sarif.js')).sarif(linted, rules));
  }
}
