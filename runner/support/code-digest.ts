import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from './package.js';

/** Set by scripts/build.mjs. */
declare const BUILT_DIGESTS: Record<string, string> | undefined;

/** Changes when the TypeScript in a folder of runner/ or adapters/ does. It keys what that code has cached. */
export function codeDigest(folder: `${'runner' | 'adapters'}/${string}`): string {
  const built = typeof BUILT_DIGESTS === 'undefined' ? undefined : BUILT_DIGESTS[folder];
  if (built) return built;
  const hash = createHash('sha256');
  const names = readdirSync(join(packageRoot, folder), { recursive: true, encoding: 'utf8' });
  for (const name of names.filter((each) => each.endsWith('.ts')).sort())
    hash.update(`${name}\0`).update(readFileSync(join(packageRoot, folder, name)));
  return hash.digest('hex');
}
