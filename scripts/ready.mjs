// Makes a fresh clone usable: installs the locked dependencies if any is missing or out of date, then builds.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (...path) => (existsSync(join(root, ...path)) ? JSON.parse(readFileSync(join(root, ...path))) : undefined);

// Installing a git URL globally, npm links to its temporary clone, deletes that, and reports success (npm/cli#8440).
const { _PACOTE_NO_PREPARE_: gitUrl, npm_config_global: global, npm_config_global_prefix: prefix = '' } = process.env;
const places = ['lib/node_modules/uts', 'node_modules/uts'].map((place) => join(prefix, place));
if (gitUrl && global && places.some((place) => existsSync(place) && realpathSync(place) === realpathSync(root))) {
  console.error('To install uts globally from a git URL, add --install-links. Without it npm leaves a broken link.');
  process.exit(1);
}

const installed = Object.entries(read('package-lock.json').packages).every(
  ([folder, { version, optional }]) => !folder || optional || read(folder, 'package.json')?.version === version,
);

if (!installed) {
  console.error('Installing dependencies…');
  // The flags override what an outer npm command, such as `npm pack --dry-run`, hands down.
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run --no-global';
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

await import('./build.mjs');
