import { resolve } from 'node:path';
import type { Results } from '../results/index.js';
import { UsageError } from '../support/index.js';
import type { Conducted } from './conduct.js';
import { emptyResults } from './describe-results.js';
import { forgetEarlierRun } from './forget-earlier-run.js';
import { resolveAdapter } from './resolve-adapter.js';
import type { Settings } from './settings.js';

export interface ConductedAll {
  /** One for each adapter. That of an adapter that never ran is incomplete. */
  results: Results[];
  ok: boolean;
  warnings: string[];
  /** Why some adapters could not run. The others' files have been written. */
  fault?: UsageError;
}

/** Runs each adapter in turn, in a folder of its own, then writes the reports that show them side by side. */
export async function conductAll(
  runs: Settings[],
  conductOne: (settings: Settings) => Promise<Conducted>,
  signal?: AbortSignal,
): Promise<ConductedAll> {
  const { cwd, sharedOut } = runs[0]!;
  await forgetEarlierRun({ cwd, out: sharedOut, adapter: runs.map(({ adapter }) => adapter) });
  for (const { adapter } of runs) await resolveAdapter(adapter, cwd);

  const conducted: Conducted[] = [];
  const faults = new Map<string, string[]>();
  for (const settings of runs) {
    const unstarted = { results: emptyResults(settings, undefined, new Date()), ok: false, run: undefined, notes: [] };
    try {
      conducted.push(signal?.aborted ? unstarted : await conductOne(settings));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      faults.set(error.message, [...(faults.get(error.message) ?? []), settings.adapter]);
      conducted.push(unstarted);
    }
  }

  const results = conducted.map((each) => each.results);
  const specs = conducted.find(({ run }) => run)?.run?.specs;
  const warnings: string[] = [];
  if (specs) {
    const { writeReports } = await import('../report/write-reports.js');
    await writeReports(results, resolve(cwd, sharedOut), {
      features: specs.checkouts.flatMap(({ features }) => features),
      specs: specs.files,
      cwd,
      warn: (message) => void warnings.push(message),
    });
  }
  const problems = [...faults].map(([message, adapters]) => `${adapters.join(', ')}: ${message}`);
  const fault = problems.length > 0 ? new UsageError('RUN_FAILED', problems.join('\n')) : undefined;
  return { results, ok: conducted.every(({ ok }) => ok), warnings, fault };
}
