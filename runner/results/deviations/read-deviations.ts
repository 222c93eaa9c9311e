import { existsSync } from 'node:fs';
import { readText, UsageError } from '../../support/index.js';
import type { Listing } from './listing.js';
import { parseDeviations } from './parse-deviations.js';

export interface DeviationsFile {
  path: string;
  /** By Test ID. `line` counts from 1, and `entry` is the heading above it. */
  tests: Map<string, { listings: Listing[]; line: number; entry: string | undefined }>;
}

export function readDeviations(path: string, { mayBeMissing = false } = {}): DeviationsFile {
  if (existsSync(path)) return deviationsIn(readText(path), path);
  if (mayBeMissing) return { path, tests: new Map() };
  throw new UsageError('NO_SUCH_PATH', `--deviations: ${path} does not exist. Add --update-deviations to create it.`);
}

export function deviationsIn(text: string, path: string): DeviationsFile {
  const { listed, entries } = parseDeviations(text.split('\n'), path);
  const tests: DeviationsFile['tests'] = new Map();
  for (const { listing, index } of listed) {
    const entry = entries.find(({ start, end }) => start < index && index < end)?.title;
    if (!tests.has(listing.id)) tests.set(listing.id, { listings: [], line: index + 1, entry });
    tests.get(listing.id)!.listings.push(listing);
  }
  return { path, tests };
}
