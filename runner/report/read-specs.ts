import { resolve } from 'node:path';
import type { Results } from '../results/index.js';
import { isFolder, loadSpecs, type SpecFile } from '../spec/index.js';
import { UsageError } from '../support/index.js';
import { localSources } from './find-checkouts.js';

/** The specs of a run, as they are on this machine. */
export interface SpecsAtHand {
  files: SpecFile[];
  /** Whether they are at the revision that ran. */
  current: boolean;
}

/** Reads again the specs that these runs name, as far as they are here. Nothing is fetched. */
export async function readSpecs(runs: Results[], cwd: string): Promise<SpecsAtHand[]> {
  const read = new Map<string, SpecsAtHand>();
  for (const { spec, filters } of runs) {
    const sources = localSources(spec, cwd);
    const errataDirs = filters?.errataDirs?.filter((folder) => isFolder(resolve(cwd, folder)));
    const key = JSON.stringify([sources, errataDirs, spec?.revision]);
    if (sources.length === 0 || read.has(key)) continue;
    try {
      const { files, revision } = await loadSpecs(sources, { cwd, errata: true, errataDirs });
      read.set(key, { files, current: revision === spec?.revision });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
    }
  }
  return [...read.values()].sort((a, b) => Number(b.current) - Number(a.current));
}
