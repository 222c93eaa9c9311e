import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, UsageError } from '../../support/index.js';
import { digest } from '../cache.js';
import type { CodeBlock } from '../types.js';
import { squeezed } from './layout.js';

export const pinsName = 'errata.lock';

/** A test as it was when a folder's errata were pinned, with those of them that changed it. */
export interface Pin {
  id: string;
  file: string;
  fingerprint: string;
  errata: string[];
  /** For an erratum whose new text was there already, and so proves nothing: the hashes of the code once corrected. */
  results: Record<string, string[]>;
}

export const codeHash = (blocks: CodeBlock[]): string =>
  digest(squeezed(blocks.map(({ text }) => text).join('\n'))).slice(0, 8);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function readPins(folder: string): Pin[] | undefined {
  const path = join(folder, pinsName);
  if (!existsSync(path)) return undefined;
  const refuse = (problem: string): never => {
    throw new UsageError('BAD_ERRATA', `${path}: ${problem} Delete it, and write it again with uts errata --pin.`);
  };
  const lock = readJson(path, 'BAD_ERRATA', 64 * 1024 * 1024);
  if (!isRecord(lock) || lock.version !== 1 || !isRecord(lock.files))
    return refuse('it needs "version": 1 and "files".');
  return Object.entries(lock.files).flatMap(([file, tests]) =>
    Object.entries(isRecord(tests) ? tests : refuse(`${file} must hold Test IDs.`)).map(([id, text]) => {
      const [fingerprint, ...entries] = typeof text === 'string' ? text.split(' ') : [];
      const parts = entries.map((entry) => entry.split(':'));
      const errata = parts.map(([name = '']) => name);
      const results = Object.fromEntries(
        parts.flatMap(([name, ...hashes]) => (hashes.length > 0 ? [[name, hashes]] : [])),
      );
      return { id, file, fingerprint: fingerprint || refuse(`${id} has no fingerprint.`), errata, results };
    }),
  );
}

export function formatPins(pins: Pin[]): string {
  const files: Record<string, Record<string, string>> = {};
  for (const { id, file, fingerprint, errata, results } of pins) {
    const entries = errata.map((name) => [name, ...(Object.hasOwn(results, name) ? results[name]! : [])].join(':'));
    (files[file] ??= {})[id] = [fingerprint, ...entries].join(' ');
  }
  return `${JSON.stringify({ version: 1, files }, null, 1)}\n`;
}
