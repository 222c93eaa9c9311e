import { statSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { buildReport, readInputs } from '../../report/index.js';
import { isFolder } from '../../spec/index.js';
import { UsageError } from '../../support/index.js';
import { baselineRun, outDir } from './common-inputs.js';
import { presentReport } from './present-report.js';
import { complaintOf, runCli } from './run-cli.js';

/** The results files of one SDK or of several, each with a mark that changes when it is written. */
function resultsFiles(): Map<string, string> {
  const paths = isFolder(outDir())
    ? globSync(['results.json', '*/results.json'], { cwd: outDir(), absolute: true })
    : [];
  return new Map(
    paths.sort().map((path) => {
      const { ino, ctimeNs } = statSync(path, { bigint: true });
      return [path, `${ino} ${ctimeNs}`];
    }),
  );
}

/** Runs a command that writes results, and presents those. */
export async function runForResults(command: string, args: string[]): Promise<number> {
  const baseline = await baselineRun();
  const earlier = resultsFiles();
  const outcome = await runCli([command, `--out=${outDir()}`, ...args]);
  // An earlier run's file must never stand in for this run's.
  const written = [...resultsFiles()].flatMap(([path, mark]) => (earlier.get(path) === mark ? [] : path));
  if (outcome.code === 2 || written.length === 0) throw new UsageError('RUN_FAILED', complaintOf(outcome));
  const { results } = await readInputs(written);
  const failed = await presentReport(buildReport(results), { baseline, merging: false });
  return failed || outcome.code !== 0 ? 1 : 0;
}
