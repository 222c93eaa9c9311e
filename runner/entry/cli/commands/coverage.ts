import { type Command, Option } from 'commander';
import { UsageError } from '../../../support/index.js';
import { collect } from '../repeated-flags.js';
import { loadForCommand, printJson, printText, sourcesHelp, warn } from '../spec-command.js';

const formats = ['text', 'json', 'markdown', 'completion-status'] as const;

const examples = `
Examples:
  uts coverage ../specification                             Tested points by area
  uts coverage ../specification --format markdown           Every point, with its tests
  uts coverage ../specification --format completion-status  The table of uts/docs/completion-status.md
  uts coverage my-specs --features features.textile         Against a features spec of your choice`;

export function register(program: Command): void {
  program
    .command('coverage')
    .description('show which spec points have tests')
    .argument('[SOURCE...]', sourcesHelp)
    .option(
      '--features <FILE>',
      'a features spec, in Markdown or Textile; may be repeated (default: those of the checkout)',
      collect,
    )
    .option('--results <PATH>', 'also show how these runs stand on each point; may be repeated', collect)
    .addOption(new Option('--format <FORMAT>', 'what to print').choices(formats).default('text'))
    .addHelpText('after', examples)
    .action(coverageCommand);
}

async function coverageCommand(
  sources: string[],
  flags: { features?: string[]; results?: string[]; format: (typeof formats)[number] },
): Promise<void> {
  if (flags.results && flags.format === 'completion-status') {
    throw new UsageError(
      'BAD_OPTION',
      '--format completion-status has no place for --results. Use text, markdown or json.',
    );
  }
  const runs = flags.results && (await (await import('../../../report/read-inputs.js')).readInputs(flags.results));
  const specs = await loadForCommand(sources, false);
  const { loadCatalogue } = await import('../../../spec/catalogue/index.js');
  const report = await import('../../../report/coverage/index.js');
  const catalogue = await loadCatalogue(flags.features ?? specs.checkouts.flatMap(({ features }) => features));
  warn(catalogue.warnings);
  if (catalogue.files.length === 0) {
    const problem = 'There is no features spec beside these specs. Name one with --features FILE';
    if (flags.format === 'completion-status') throw new UsageError('NO_FEATURES', `${problem}.`);
    warn([`${problem} to see the points that have no test.`]);
  }
  const tests = specs.files.flatMap((file) => file.tests);
  const coverage = report.buildCoverage(catalogue, tests);
  const verdicts = runs && report.buildVerdicts(coverage, runs.results);
  switch (flags.format) {
    case 'text':
      return printText(report.coverageText(coverage) + (verdicts ? report.verdictsText(verdicts) : ''));
    case 'json':
      return printJson({ ...report.coverageJson(coverage), sdks: verdicts?.sdks });
    case 'markdown':
      return printText(report.coverageMarkdown(coverage) + (verdicts ? report.verdictsMarkdown(verdicts) : ''));
    case 'completion-status':
      return printText(report.completionStatus(coverage));
  }
}
