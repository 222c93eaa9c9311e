import { type GivenOptions, settingsOfRuns } from '../../../run/index.js';
import { tuneThisProcess } from '../../../support/index.js';
import { interruptibly } from './interruptibly.js';
import { showRun, showRuns } from './show-run.js';

/** `uts run`. Returns its exit code. */
export function runInTerminal(given: GivenOptions): Promise<number> {
  tuneThisProcess();
  return interruptibly(async (signal) => {
    const runs = await settingsOfRuns(given);
    if (runs.length > 1) return showRuns(runs, signal);
    if (!runs[0]!.watch) return (await showRun(runs[0]!, { signal })).ok;
    await (await import('../watch/watch.js')).watch(given, signal);
    return false;
  });
}
