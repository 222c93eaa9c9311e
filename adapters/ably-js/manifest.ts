import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { exports, type Exports } from 'resolve.exports';
import { packageRoot } from '../../runner/support/index.js';

export interface Manifest {
  name?: string;
  version?: string;
  main?: string;
  types?: string;
  typings?: string;
  exports?: Exports;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

export function manifestOf(folder: string): Manifest | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The file that a package exports at a subpath, whether or not it exists. An earlier condition is preferred. */
export function exportedFile(folder: string, subpath: string, conditions: string[]): string | undefined {
  const manifest = { name: 'sdk', exports: manifestOf(folder)?.exports };
  for (let count = 1; count <= conditions.length; count++) {
    try {
      const [file] = exports(manifest, subpath, { unsafe: true, conditions: conditions.slice(0, count) }) ?? [];
      return file && join(folder, file);
    } catch {
      // Nothing is exported there under these conditions.
    }
  }
  return undefined;
}

/** The folder of a package, as seen from another. */
export function installed(name: string, from: string): string | undefined {
  return createRequire(join(from, 'package.json'))
    .resolve.paths(name)
    ?.map((modules) => join(modules, name))
    .find((folder) => manifestOf(folder));
}

/**
 * The file from which to resolve what `file` requires. That is `file` itself, unless its package has not installed a
 * library that it declares just as the pinned release does, whose copy then serves.
 */
export function requirer(id: string, file: string): string {
  const name = isBuiltin(id) ? undefined : /^(?:@[^/]+\/)?[^./][^/]*/.exec(id)?.[0];
  const pinned = name && !installed(name, dirname(file)) && installed('ably', packageRoot);
  if (!name || !pinned) return file;
  let folder = dirname(file);
  while (!manifestOf(folder)?.name && dirname(folder) !== folder) folder = dirname(folder);
  const range = manifestOf(folder)?.dependencies?.[name];
  return range && range === manifestOf(pinned)?.dependencies?.[name] ? join(pinned, 'package.json') : file;
}
