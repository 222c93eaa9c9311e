import { readRun, type Run } from '../../report/index.js';
import { input } from './inputs.js';

export function outDir(): string {
  return input('out') ?? 'uts-results';
}

/** Read before the work begins, since it may lie in the folder that the work overwrites. */
export async function baselineRun(): Promise<Run | undefined> {
  const path = input('compare-with');
  return path === undefined ? undefined : readRun(path);
}
