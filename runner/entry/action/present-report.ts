import { resolve } from 'node:path';
import {
  annotate,
  compareRuns,
  countStatuses,
  type Diff,
  diffText,
  failureText,
  findCheckouts,
  isWhole,
  log,
  mostAnnotations,
  type Report,
  type Run,
  runColumns,
  workspacePath,
} from '../../report/index.js';
import { failsRun, type Results } from '../../results/index.js';
import { UsageError } from '../../support/index.js';
import { changedTestsMarkdown } from './changed-tests.js';
import { outDir } from './common-inputs.js';
import { booleanInput, input } from './inputs.js';
import { summaryMarkdown, type Problem } from './summary.js';
import { setOutputs, writeSummary } from './workflow.js';

/**
 * Writes the annotations, the summary and the outputs.
 * @returns Whether any test, or any regression against the baseline, should fail the job.
 */
export async function presentReport(
  report: Report,
  { baseline, merging }: { baseline?: Run; merging: boolean },
): Promise<boolean> {
  const ref = input('changed');
  const changed = ref && (await changedTestsMarkdown(report, ref));
  const columns = runColumns(report.columns);
  const runs = columns.map((column) => column.run);
  const diff = baseline && compareWith(baseline, runs);
  const regressed = new Set(diff?.changes.regressions.map((change) => change.new));
  const strict = booleanInput('strict') ?? false;

  const outcomes = columns.flatMap(({ label, run }) =>
    [...run.outcomes.values()].map((each) => ({ ...each, sdk: label })),
  );
  const problems = outcomes
    .filter(({ test }) => failsRun(test, strict) || regressed.has(test))
    .sort((a, b) => Number(regressed.has(b.test)) - Number(regressed.has(a.test)));

  if (diff) log(diffText(diff));
  for (const { level, kind, message } of report.notices) {
    // One shard's job lacks the other shards by design, and a filter is what its user asked for.
    const expected = kind === 'filtered' || (kind === 'missing-shards' && !merging);
    if (level === 'warning' && !expected) annotate({ level, message });
  }
  annotateProblems(problems.slice(0, mostAnnotations));
  writeSummary(summaryMarkdown(report, problems, diff, changed));
  setOutputs({
    total: outcomes.length,
    ...countStatuses(outcomes.map(({ test }) => test)),
    flaky: outcomes.filter(({ test }) => test.flaky).length,
    complete: runs.every(isWhole),
    out: resolve(outDir()),
    ...(diff && { regressions: diff.changes.regressions.length, fixes: diff.changes.fixes.length }),
  });
  return problems.length > 0 || diff?.regressed === true;
}

function compareWith(baseline: Run, runs: Run[]): Diff {
  const run = runs.length === 1 ? runs[0] : runs.find((each) => each.name === baseline.name);
  if (run) return compareRuns(baseline, run);
  throw new UsageError('BAD_INPUT', `The input compare-with is a run of ${baseline.name}, which these results lack.`);
}

function annotateProblems(problems: Problem[]): void {
  const roots = new Map<Results, string[]>();
  for (const { sdk, test, part } of problems) {
    if (!roots.has(part)) roots.set(part, [...findCheckouts(part.spec, process.cwd()), process.cwd()]);
    const { file, line } = test.failure ?? test;
    annotate({
      level: 'error',
      title: `${test.status}: ${test.id} (${sdk})`,
      file: workspacePath(file, roots.get(part)!),
      line,
      message: [...failureText(test), `At ${file}:${line}`].join('\n'),
    });
  }
}
