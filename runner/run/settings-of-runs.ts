import { resolve } from 'node:path';
import type { Results } from '../results/index.js';
import { portablePath } from '../support/index.js';
import { forgetEarlierRun } from './forget-earlier-run.js';
import type { GivenOptions } from './options.js';
import { optionsOf, readLastRun, standingFailures } from './selection/last-run.js';
import { resolveEach, type Settings } from './settings.js';

/**
 * The settings of each adapter, for a run that writes reports: if it cannot start, it leaves none.
 * @param lastRun Stands in for the results in the folder, once `--watch` has replaced them.
 */
export async function settingsOfRuns(given: GivenOptions, lastRun?: Results): Promise<Settings[]> {
  try {
    const runs: Settings[] = [];
    const all = await resolveEach({ ...given, updateDeviations: false });
    if (!all[0]!.failed) runs.push(...(await resolveEach(given)));
    else for (const settings of all) runs.push(await afterLastRun(given, settings, all.length > 1, lastRun));
    return runs.map((each) => ({ ...each, standing: standingFailures(resolve(each.cwd, each.out)) }));
  } catch (error) {
    await forgetEarlierRun(given);
    throw error;
  }
}

async function afterLastRun(given: GivenOptions, own: Settings, several: boolean, known?: Results): Promise<Settings> {
  const lastRun = known ?? (await readLastRun(own));
  const adapter = several || given.adapter !== undefined ? own.adapter : undefined;
  const { out, sharedOut } = own;
  const flags = {
    ...given,
    adapter,
    sdk: given.sdk && own.sdk,
    deviations: given.deviations && (own.deviations ?? 'none'),
  };
  const [settings] = await resolveEach(flags, optionsOf(lastRun, adapter && portablePath(adapter, own.cwd)));
  return { ...settings!, out, sharedOut, lastRun };
}
