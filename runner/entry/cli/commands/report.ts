import type { Command } from 'commander';

const examples = `
Writes index.html, coverage.md, coverage.json, deviations.md, junit.xml and badges/SDK.svg.

Examples:
  uts report js/results.json go/results.json --out site
      Two SDKs side by side
  uts report shards --out merged
      Every results.json under a folder; the shards of a run are merged
  uts report history --out site --features ../specification/specifications/features.md
      Dated runs of one SDK give a trend
  uts report uts-results ably-java.json --out site
      With the output of uts audit --format json, shown as "translated"

Exit codes:
  0  The reports were written, whatever they say
  2  An input is missing or malformed`;

export function register(program: Command): void {
  program
    .command('report')
    .description('write the dashboard and the other reports from results files')
    .argument('<RESULTS...>', 'results files, audits, or folders to search for results.json and audit.json')
    .requiredOption('--out <DIR>', 'where the reports go')
    .option(
      '--features <FILE>',
      'a features spec; may be repeated (default: those beside the specs that ran)',
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .addHelpText('after', examples)
    .action(async (paths: string[], flags: { out: string; features?: string[] }) => {
      const { reportOnFiles } = await import('../../../report/report-on-files.js');
      const { reportText } = await import('../../../report/formats/report-text.js');
      const { report, warnings } = await reportOnFiles(paths, flags.out, flags.features);
      const { out, notices } = reportText(report, flags.out, warnings);
      process.stderr.write(notices);
      process.stdout.write(out);
    });
}
