import { isWhole, log, reportOnFiles, reportText, runColumns } from '../../../report/index.js';
import { UsageError } from '../../../support/index.js';
import { baselineRun, outDir } from '../common-inputs.js';
import { listInput } from '../inputs.js';
import { presentReport } from '../present-report.js';

/** Unlike `uts report`, this gives a verdict: it is the job that stands for all the shards. */
export async function report(): Promise<number> {
  const paths = listInput('results');
  if (paths.length === 0) {
    throw new UsageError('BAD_INPUT', 'The command report needs the input results: files or folders, one a line.');
  }
  const baseline = await baselineRun();
  const { report, warnings } = await reportOnFiles(paths, outDir(), listInput('features'));
  const { out, notices } = reportText(report, outDir(), warnings);
  log(notices + out);
  const failed = await presentReport(report, { baseline, merging: true });
  const sound = runColumns(report.columns).every(({ run }) => isWhole(run) && run.revisions.length <= 1);
  return failed || !sound ? 1 : 0;
}
