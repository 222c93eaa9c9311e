import { resolve } from 'node:path';
import type { PreparedSdk } from '../sdk/index.js';
import { resolveAdapter } from './resolve-adapter.js';
import { type DeviationsFile, readDeviations } from '../results/index.js';
import type { Job } from './workers/plan.js';
import { type LoadedSpecs, loadSpecs } from '../spec/index.js';
import { Rerun } from './rerun.js';
import { select } from './select.js';
import type { Settings } from './settings.js';

/** Everything that a run reads before it executes a test. */
export interface OpenRun {
  settings: Settings;
  specs: LoadedSpecs;
  jobs: Job[];
  deviations: DeviationsFile | undefined;
  rerun: Rerun;
  adapterName: string;
  /** May install or build, so it comes after all else has been checked. */
  prepareSdk(progress: (message: string) => void): Promise<PreparedSdk>;
}

export async function openRun(settings: Settings): Promise<OpenRun> {
  const { cwd, sdk, errata, updateDeviations } = settings;
  const adapter = await resolveAdapter(settings.adapter, cwd);
  const deviations =
    settings.deviations === undefined
      ? undefined
      : readDeviations(resolve(cwd, settings.deviations), { mayBeMissing: updateDeviations });
  const specs = await loadSpecs(settings.sources, { cwd, errata, errataDirs: settings.errataDirs });
  const jobs = select(specs, settings);
  const selected = new Set(jobs.map(({ test }) => test.id));
  for (const { file, line, testId, message } of specs.staleErrata) {
    if (testId === undefined || selected.has(testId)) specs.warnings.push(`${file}:${line}: stale erratum. ${message}`);
  }
  return {
    settings,
    specs,
    jobs,
    deviations,
    rerun: new Rerun(settings, specs),
    adapterName: adapter.name,
    prepareSdk: (progress) => adapter.prepare({ sdkPath: sdk && resolve(cwd, sdk), cwd, progress }),
  };
}
