import { type Command, Option } from 'commander';

const examples = `
Examples:
  uts diff main/results.json branch/results.json     What a branch changed
  uts diff main-shards branch-shards                 Each folder holds the shards of one run
  uts diff old.json new.json --format markdown       For a pull request

Exit codes:
  0  No regression
  1  A regression, or a test that passed was not reached by an incomplete new run
  2  An input is missing or malformed`;

export function register(program: Command): void {
  program
    .command('diff')
    .description('compare two runs: regressions, fixes, added and removed tests')
    .argument('<OLD_RESULTS>', "a results file, or a folder of one run's shards")
    .argument('<NEW_RESULTS>', 'the same, for the newer run')
    .addOption(new Option('--format <FORMAT>', 'what to print').choices(['text', 'json', 'markdown']).default('text'))
    .addHelpText('after', examples)
    .action(async (before: string, after: string, { format }: { format: 'text' | 'json' | 'markdown' }) => {
      const { compareRuns, diffJson, diffMarkdown, diffText, readRun } = await import('../../../report/diff/index.js');
      const diff = compareRuns(await readRun(before), await readRun(after));
      process.stdout.write({ text: diffText, json: diffJson, markdown: diffMarkdown }[format](diff));
      process.exitCode = diff.regressed ? 1 : 0;
    });
}
