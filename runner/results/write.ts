import { join } from 'node:path';
import { writeAtomically } from '../support/index.js';
import type { Results } from './types.js';

export function writeResults(results: Results, outDir: string): void {
  writeAtomically(join(outDir, 'results.json'), `${JSON.stringify(results, null, 2)}\n`);
}
