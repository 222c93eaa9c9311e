import { resolve } from 'node:path';
import type { Results } from '../results/index.js';
import { describeCheckout, loadCatalogue, type SpecPoint } from '../spec/index.js';
import { UsageError } from '../support/index.js';
import { findCheckouts } from './find-checkouts.js';
import type { Clause } from './model/types.js';

/**
 * The clauses of the features specs given, else of the first checkout that `specs` lead to.
 * A features spec that cannot be read is only a warning, since the reports can do without clauses.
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
    return points.map((point) => {
      const { id, file, text, parent, retired, optional, successors } = point;
      return { id, file, area: areaOf(point), text, parent, retired, optional, successors };
    });
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    warn?.(error.message);
    return undefined;
  }
}

/** The areas of a product's own features spec, such as chat-features.md, go under the product's name. */
function areaOf({ file, area, headings }: SpecPoint): string {
  const end = file.indexOf('-features.');
  if (end <= 0) return area;
  return `${file.charAt(0).toUpperCase()}${file.slice(1, end)}: ${headings[1] ?? headings[0] ?? area}`;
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
