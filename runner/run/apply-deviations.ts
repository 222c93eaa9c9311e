import { followRenames, judgeRun, readDeviations, type Results, type TestResult, tidy } from '../results/index.js';
import type { OpenRun } from './open-run.js';

interface Applied {
  tests: TestResult[];
  warnings: string[];
  notes: string[];
  /** Why the file could not be updated. It is raised once the results have been written. */
  fault?: unknown;
}

/** Updates the deviations file if that was asked for, then judges the run's verdicts by it. */
export async function applyDeviations(run: OpenRun, { tests, complete }: Results): Promise<Applied> {
  const { settings, specs, rerun } = run;
  let { deviations } = run;
  const applied: Applied = { tests, warnings: [], notes: [] };
  if (settings.updateDeviations && (!complete || tests.length === 0))
    applied.notes.push(`${settings.deviations} was not updated.`);
  else if (settings.updateDeviations && deviations) {
    try {
      const { updateDeviationsFile } = await import('../results/deviations/update-file.js');
      const reproduction = {
        command: (id: string) => `RUN_DEVIATIONS=1 ${rerun.command(id, { portable: true })}`,
        pattern: (id: string) => rerun.pattern(id),
      };
      // Of two tests with one ID, the first stands.
      const known = specs.files.flatMap((file) => file.tests).toReversed();
      const fingerprints = new Map(known.map(({ id, fingerprint }) => [tidy(id), fingerprint]));
      const identities = { renames: deviations.renames, fingerprints };
      applied.notes = updateDeviationsFile(deviations.path, settings.deviations!, tests, reproduction, identities);
      deviations = followRenames(readDeviations(deviations.path), settings.deviations!, specs);
    } catch (fault) {
      applied.fault = fault;
    }
  }
  applied.tests = judgeRun(tests, deviations, settings);
  applied.warnings = deviations?.warnings ?? [];
  return applied;
}
