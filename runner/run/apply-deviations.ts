import { judge, readDeviations, type Results, type TestResult, unknownTests } from '../results/index.js';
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
  if (!deviations) return { tests, warnings: [], notes: [] };

  const applied: Applied = { tests, warnings: [], notes: [] };
  if (settings.updateDeviations && !complete) applied.notes.push(`${settings.deviations} was not updated.`);
  else if (settings.updateDeviations) {
    try {
      const { updateDeviationsFile } = await import('../results/deviations/update-file.js');
      applied.notes = updateDeviationsFile(deviations.path, settings.deviations!, tests, {
        command: (id) => `RUN_DEVIATIONS=1 ${rerun.command(id, { portable: true })}`,
        pattern: (id) => rerun.pattern(id),
      });
      deviations = readDeviations(deviations.path);
    } catch (fault) {
      applied.fault = fault;
    }
  }
  applied.tests = tests.map((test) => judge(test, deviations, settings));
  applied.warnings = unknownTests(deviations, settings.deviations!, specs);
  return applied;
}
