import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { GivenOptions } from './options.js';
import { outFolderOf } from './per-adapter.js';
import { configName } from './settings.js';

type Places = Pick<GivenOptions, 'cwd' | 'out' | 'deviations' | 'adapter'>;

/**
 * Removes the results and reports in a run's folders, so that none can pass for this run's should it never write its
 * own. It takes options that have not been checked, since a bad one is among the ways not to start.
 */
export async function forgetEarlierRun(given: Places): Promise<void> {
  const cwd = resolve(given.cwd ?? '.');
  const config = configured(cwd);
  const out = given.out ?? config.out ?? 'uts-results';
  if (typeof out !== 'string' || out === '') return;
  const texts = (value: unknown): string[] => [...new Set([value].flat())].filter((each) => typeof each === 'string');
  const [baseline] = texts(given.deviations ?? config.deviations);
  const adapters = texts(given.adapter ?? config.adapter);
  const { removeReports } = await import('../report/remove-reports.js');
  for (const folder of new Set([out, ...adapters.map((adapter) => outFolderOf(adapter, adapters, out))])) {
    removeReports(resolve(cwd, folder), baseline && resolve(cwd, baseline));
  }
}

function configured(cwd: string): { out?: unknown; deviations?: unknown; adapter?: unknown } {
  try {
    return JSON.parse(readFileSync(join(cwd, configName), 'utf8').trimStart()) ?? {};
  } catch {
    return {};
  }
}
