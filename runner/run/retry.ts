import { judge, type TestResult } from '../results/index.js';
import type { OpenRun } from './open-run.js';

/** Virtual time repeats itself, so a unit test is never tried again. Nor is a failure that the baseline expects. */
export function deservesRetry(result: TestResult, { settings, deviations }: OpenRun): boolean {
  if (settings.retry === 0 || result.tier === 'unit') return false;
  return ['fail', 'error'].includes(judge(result, deviations, { runDeviations: false }).status);
}

/** Tries a failed test again, as often as `--retry` allows. Only a pass, or the listed failure, replaces the first. */
export async function retried(first: TestResult, run: OpenRun, again: () => Promise<TestResult>): Promise<TestResult> {
  if (!deservesRetry(first, run)) return first;
  const reason = first.reason ?? first.failure?.message ?? first.status;
  for (let attempt = 0; attempt < run.settings.retry; attempt++) {
    const next = await again();
    if (next.status === 'pass') return { ...next, flaky: { reason, ...(first.failure && { failure: first.failure }) } };
    if (next.status === 'fail' && !deservesRetry(next, run)) {
      const message = `It failed as listed only on a retry. At first: ${reason}`;
      const warning = { rule: 'flaky-deviation', message, file: next.file, line: next.line };
      return { ...next, warnings: [...(next.warnings ?? []), warning] };
    }
  }
  return first;
}
