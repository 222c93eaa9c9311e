import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { GivenOptions } from './options.js';
import { configName, resolveSettings, type Settings } from './settings.js';

interface Places {
  cwd?: string;
  out?: string;
  deviations?: string;
}

/**
 * Removes the results and reports in a run's folder, so that none can pass for this run's should it never write its
 * own. It takes options that have not been checked, since a bad one is among the ways not to start.
 */
export async function forgetEarlierRun(given: Places): Promise<void> {
  const cwd = resolve(given.cwd ?? '.');
  const { out = 'uts-results', deviations } = given.out === undefined ? configured(cwd) : given;
  const baseline = given.deviations ?? deviations;
  const { removeReports } = await import('../report/remove-reports.js');
  if (typeof out === 'string' && out !== '') {
    removeReports(resolve(cwd, out), typeof baseline === 'string' ? resolve(cwd, baseline) : undefined);
  }
}

/** As `resolveSettings`, for a run that writes reports: if it cannot start, it leaves none. */
export function settingsOfRun(given: GivenOptions): Promise<Settings> {
  return resolveSettings(given).catch(async (error: unknown) => {
    await forgetEarlierRun(given);
    throw error;
  });
}

function configured(cwd: string): { out?: unknown; deviations?: unknown } {
  try {
    return JSON.parse(readFileSync(join(cwd, configName), 'utf8').trimStart()) ?? {};
  } catch {
    return {};
  }
}
