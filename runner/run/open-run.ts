import { resolve } from 'node:path';
import type { PreparedSdk } from '../sdk/index.js';
import { resolveAdapter } from './resolve-adapter.js';
import { type Baseline, followRenames, readDeviations } from '../results/index.js';
import type { Job } from './workers/plan.js';
import { type LoadedSpecs, loadSpecs } from '../spec/index.js';
import { Blame } from './blame/blame.js';
import { Rerun } from './rerun.js';
import { select } from './selection/select.js';
import type { Settings } from './settings.js';

/** Everything that a run reads before it executes a test. */
export interface OpenRun {
  settings: Settings;
  specs: LoadedSpecs;
  jobs: Job[];
  /** Why there is no job, when that is a true answer. */
  whyEmpty: string | undefined;
  /** About this run's options and errata. The specs and the baseline have their own. */
  warnings: string[];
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
  const warnings: string[] = [];
  const { jobs: selected, whyEmpty } = await select(specs, settings, (message) => void warnings.push(message));
  if (selected.length > 0 && selected.every(({ test }) => test.tier === 'unit')) {
    for (const flag of (['endpoint', 'retry'] as const).filter(
      (each) => settings[each] && settings.given.includes(each),
    )) {
      warnings.push(`--${flag} has no effect: it is for the integration and proxy tiers, and every test here is unit.`);
    }
  }
  const ids = new Set(selected.map(({ test }) => test.id));
  for (const { file, line, testId, message } of specs.staleErrata) {
    if (testId === undefined || ids.has(testId)) warnings.push(`${file}:${line}: stale erratum. ${message}`);
  }
  const deviations = file && followRenames(file, settings.deviations!, specs);
  const blame = new Blame(specs);
  const jobs = deviations ? await blame.adapt(selected, deviations, settings.deviations!, adapter.name) : selected;
  const adapted = new Set(jobs.flatMap(({ test, workarounds }) => (workarounds ? test.id : [])));
  return {
    settings,
    specs,
    jobs,
    whyEmpty,
    warnings,
    deviations,
    blame,
    rerun: new Rerun(settings, specs, adapted),
    adapterName: adapter.name,
    prepareSdk: (progress) => adapter.prepare({ sdkPath: sdk && resolve(cwd, sdk), cwd, progress }),
  };
}
