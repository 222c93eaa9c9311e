import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, UsageError } from '../../support/index.js';

export const pinsName = 'errata.lock';

/** A test as it was when a folder's errata were pinned, with those of them that changed it. */
export interface Pin {
  id: string;
  file: string;
  fingerprint: string;
  errata: string[];
}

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
      const [fingerprint, ...errata] = typeof text === 'string' ? text.split(' ') : [];
      return { id, file, fingerprint: fingerprint || refuse(`${id} has no fingerprint.`), errata };
    }),
  );
}

export function formatPins(pins: Pin[]): string {
  const files: Record<string, Record<string, string>> = {};
  for (const { id, file, fingerprint, errata } of pins) (files[file] ??= {})[id] = [fingerprint, ...errata].join(' ');
  return `${JSON.stringify({ version: 1, files }, null, 1)}\n`;
}
