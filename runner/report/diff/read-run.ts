import { UsageError } from '../../support/index.js';
import { groupIntoRuns } from '../model/runs.js';
import type { Run } from '../model/types.js';
import { readInputs } from '../read-inputs.js';
import { listSome } from '../text/words.js';

/** One side of a diff: a results file, or a folder that holds the shards of one run. */
export async function readRun(path: string): Promise<Run> {
  const runs = groupIntoRuns((await readInputs([path])).results);
  if (runs.length === 1) return runs[0]!;
  const names = runs.map(({ name, version }) => `${name} ${version}`);
  throw new UsageError(
    'NOT_ONE_RUN',
    runs.length === 0
      ? `${path} is an audit, which has no verdicts to compare. Give the results.json of a run.`
      : `${path} holds ${runs.length} runs (${listSome(names, 4)}). Give one results.json, or a folder of one run's shards.`,
  );
}
