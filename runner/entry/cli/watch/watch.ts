import { relative, resolve } from 'node:path';
import { describeFault } from '../describe-fault.js';
import { type GivenOptions, type Observer, type Settings, settingsOfRuns } from '../../../run/index.js';
import { printableLine } from '../../../support/index.js';
import { showRun } from '../terminal/show-run.js';
import { Changes, nextChanges } from './changes.js';
import { targetsOf } from './targets.js';
import { VerdictMemory } from './verdict-memory.js';

/** Runs, and after each edit runs again what it affects, until `signal` aborts. */
export async function watch(given: GivenOptions, signal: AbortSignal): Promise<void> {
  const memory = new VerdictMemory();
  const [specs, everything] = [new Changes(), new Changes()];

  let lastRun: Settings['lastRun'];

  async function round(): Promise<void> {
    const startedAt = Date.now();
    const settings = (await settingsOfRuns(given, lastRun))[0]!;
    ({ lastRun } = settings);
    const out = resolve(settings.cwd, settings.out);
    const began: Observer['began'] = (run, sdk) => {
      const targets = targetsOf(run, sdk);
      specs.follow(targets.specs, out, startedAt);
      everything.follow(targets.everything, out, startedAt);
    };
    await showRun(settings, { signal, memory, observer: { began } });
  }

  await round();
  while (!signal.aborted) {
    process.stdout.write('\nWatching for changes. Ctrl-C stops.\n');
    const [inSpecs = [], inEverything = []] = await nextChanges([specs, everything], signal);
    const [first, ...others] = new Set([...inSpecs, ...inEverything]);
    if (first === undefined) return;
    if (inEverything.length > 0) memory.forget();
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    process.stdout.write(`\nChanged: ${printableLine(relative('.', first))}${more}\n`);
    // Once a run has worked, bad input is an edit that is not finished yet.
    await round().catch((error) => process.stderr.write(describeFault(error)));
  }
}
