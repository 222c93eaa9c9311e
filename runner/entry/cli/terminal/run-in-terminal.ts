import { type GivenOptions, settingsOfRun } from '../../../run/index.js';
import { tuneThisProcess } from '../../../support/index.js';
import { interruptibly } from './interruptibly.js';
import { showRun } from './show-run.js';

/** `uts run`. Returns its exit code. */
export function runInTerminal(given: GivenOptions): Promise<number> {
  tuneThisProcess();
  return interruptibly(async (signal) => {
    const settings = await settingsOfRun(given);
    if (!settings.watch) return (await showRun(settings, { signal })).ok;
    await (await import('../watch/watch.js')).watch(given, signal);
    return false;
  });
}
