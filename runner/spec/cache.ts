import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cacheFolder, codeDigest, packageRoot } from '../support/index.js';

const keepMs = 30 * 24 * 60 * 60 * 1000;

export function digest(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex');
}

/**
 * The JSON value that `compute` makes of `inputs`, from the cache if this build has made it before.
 * An entry that is missing or damaged is made again, and one that cannot be written is done without.
 */
export async function cached<T>(inputs: (string | Uint8Array)[], compute: () => Promise<T>): Promise<T> {
  const key = digest(build(), ...inputs);
  const path = join(cacheFolder(), 'read', key.slice(0, 40));
  try {
    const entry = readFileSync(path);
    const json = entry.subarray(64);
    if (entry.toString('latin1', 0, 64) === digest(key, json)) return JSON.parse(json.toString()) as T;
  } catch {
    // Not cached.
  }
  const value = await compute();
  const json = Buffer.from(JSON.stringify(value));
  store(path, Buffer.concat([Buffer.from(digest(key, json)), json]));
  return value;
}

function store(path: string, entry: Buffer): void {
  const draft = `${path}.${randomUUID()}`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(draft, entry);
    renameSync(draft, path);
    pruneOnce(dirname(path));
  } catch {
    // The cache only saves time.
  }
}

let pruned = false;

function pruneOnce(folder: string): void {
  if (pruned) return;
  pruned = true;
  for (const name of readdirSync(folder)) {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > keepMs) rmSync(join(folder, name), { force: true });
  }
}

let buildDigest: string | undefined;

/** Identifies the code whose output is cached. */
function build(): string {
  const manifest = (): Buffer => readFileSync(join(packageRoot, 'package.json'));
  return (buildDigest ??= digest(manifest(), codeDigest('runner/support'), codeDigest('runner/spec')));
}
