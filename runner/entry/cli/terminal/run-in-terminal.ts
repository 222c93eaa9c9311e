import { constants } from 'node:os';
import { type GivenOptions, settingsOfRun } from '../../../run/index.js';
import { tuneThisProcess } from '../../../support/index.js';
import { showRun } from './show-run.js';

const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm passes Ctrl-C on to a script that has had it from the terminal already. */
const repeatMs = 1000;

/** `uts run`. Returns its exit code. The first signal ends the run in order; a later one ends the process at once. */
export async function runInTerminal(given: GivenOptions): Promise<number> {
  tuneThisProcess();
  const interruption = new AbortController();
  const { signal } = interruption;
  let interrupted: { code: number; at: number } | undefined;
  for (const name of signals) {
    process.on(name, () => {
      if (interrupted && Date.now() - interrupted.at > repeatMs) process.exit(interrupted.code);
      interrupted ??= { code: 128 + constants.signals[name], at: Date.now() };
      interruption.abort();
    });
  }

  const settings = await settingsOfRun(given);
  let ok = false;
  if (settings.watch) await (await import('../watch/watch.js')).watch(given, signal);
  else ({ ok } = await showRun(settings, { signal }));
  if (!interrupted) return ok ? 0 : 1;

  // An adapter's installer or a git fetch may still be running, and would keep this process alive.
  await new Promise((resolve) => process.stdout.write('', resolve));
  process.exit(interrupted.code);
}
