import { resolve } from 'node:path';
import type { PreparedSdk } from '../sdk/index.js';
import { resolveAdapter } from './resolve-adapter.js';
import { type Baseline, followRenames, readDeviations } from '../results/index.js';
import type { Job } from './workers/plan.js';
import { type LoadedSpecs, loadSpecs } from '../spec/index.js';
import { Blame } from './blame/blame.js';
import { Rerun } from './rerun.js';
import { select } from './select.js';
import type { Settings } from './settings.js';

/** Everything that a run reads before it executes a test. */
export interface OpenRun {
  settings: Settings;
  specs: LoadedSpecs;
  jobs: Job[];
  deviations: Baseline | undefined;
  blame: Blame;
  rerun: Rerun;
  adapterName: string;
  /** May install or build, so it comes after all else has been checked. */
  prepareSdk(progress: (message: string) => void): Promise<PreparedSdk>;
}

export async function openRun(settings: Settings): Promise<OpenRun> {
  const { cwd, sdk, errata, updateDeviations } = settings;
  const adapter = await resolveAdapter(settings.adapter, cwd);
  const file =
    settings.deviations === undefined
      ? undefined
      : readDeviations(resolve(cwd, settings.deviations), { mayBeMissing: updateDeviations });
  const specs = await loadSpecs(settings.sources, { cwd, errata, errataDirs: settings.errataDirs });
  const selected = select(specs, settings);
  const ids = new Set(selected.map(({ test }) => test.id));
  for (const { file, line, testId, message } of specs.staleErrata) {
    if (testId === undefined || ids.has(testId)) specs.warnings.push(`${file}:${line}: stale erratum. ${message}`);
  }
  const deviations = file && followRenames(file, settings.deviations!, specs);
  const blame = new Blame(specs);
  const jobs = deviations ? await blame.adapt(selected, deviations, settings.deviations!, adapter.name) : selected;
  const adapted = new Set(jobs.flatMap(({ test, workarounds }) => (workarounds ? test.id : [])));
  return {
    settings,
    specs,
    jobs,
    deviations,
    blame,
    rerun: new Rerun(settings, specs, adapted),
    adapterName: adapter.name,
    prepareSdk: (progress) => adapter.prepare({ sdkPath: sdk && resolve(cwd, sdk), cwd, progress }),
  };
}
