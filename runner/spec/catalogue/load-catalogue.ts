import { basename } from 'node:path';
import { readText, UsageError } from '../../support/index.js';
import { cached } from '../cache.js';
import { parseFeatures } from './parse-features.js';
import type { Catalogue, SpecPoint } from './types.js';

/**
 * Reads features specs in Markdown or Textile. `loadSpecs` lists those beside the specs in `checkouts[].features`.
 * No files give an empty catalogue.
 */
export async function loadCatalogue(paths: string[]): Promise<Catalogue> {
  const files = [...new Set(paths)];
  const byId = new Map<string, SpecPoint>();
  const warnings: string[] = [];
  for (const path of files) {
    const [text, name] = [readText(path), basename(path)];
    const points = await cached(['features', name, text], () => Promise.resolve(parseFeatures(text, name)));
    if (points.length === 0) {
      const example = '"- `(RSC1)` …" in Markdown, or "* @(RSC1)@ …" in Textile';
      throw new UsageError('NO_SPEC_POINTS', `${path} has no spec points. A clause is a list item such as ${example}.`);
    }
    const repeated = points.filter((point) => byId.has(point.id) || !byId.set(point.id, point));
    const [first] = repeated;
    if (!first) continue;
    const more = repeated.length > 1 ? `, as are ${repeated.length - 1} more of its points` : '';
    warnings.push(`${name}:${first.line}: ${first.id} is already defined${more}. The first definition stands.`);
  }
  return { files, points: [...byId.values()], byId, warnings };
}
