import { resolve } from 'node:path';
import type { Results } from '../results/types.js';
import { loadCatalogue } from '../spec/catalogue/index.js';
import { describeCheckout } from '../spec/sources/checkout.js';
import { UsageError } from '../support/usage-error.js';
import { findCheckouts } from './find-checkouts.js';
import type { Clause } from './model/types.js';

/**
 * The clauses of the features specs given, else of the first checkout that `specs` lead to.
 * Only a file that the user named is worth an error: the reports can do without clauses.
 */
export async function readClauses(
  given: string[],
  specs: Results['spec'][],
  cwd: string,
  warn?: (message: string) => void,
): Promise<Clause[] | undefined> {
  const files = given.length > 0 ? given.map((file) => resolve(cwd, file)) : featuresBeside(specs, cwd);
  if (files.length === 0) return undefined;
  try {
    const { points } = await loadCatalogue(files);
    return points.map(({ id, area, text, parent, retired, optional, successors }) => {
      return { id, area, text, parent, retired, optional, successors };
    });
  } catch (error) {
    if (given.length > 0 || !(error instanceof UsageError)) throw error;
    warn?.(error.message);
    return undefined;
  }
}

function featuresBeside(specs: Results['spec'][], cwd: string): string[] {
  for (const spec of specs) {
    for (const root of findCheckouts(spec, cwd)) {
      const { features } = describeCheckout(root);
      if (features.length > 0) return features;
    }
  }
  return [];
}
