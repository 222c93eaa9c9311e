import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Results } from '../results/index.js';
import { findRoot } from '../spec/index.js';
import { cacheFolder } from '../support/index.js';

/** A run's sources, as far as they are on this machine. Nothing is fetched. */
export function localSources(spec: Results['spec'], cwd: string): string[] {
  const local = (spec?.sources ?? []).map((source) => resolve(cwd, source)).filter((path) => existsSync(path));
  const commits = local.length === spec?.sources.length ? [] : (spec?.revision.match(/\b[\da-f]{40,64}\b/g) ?? []);
  return [...local, ...commits.flatMap(cachedCheckouts)];
}

/** The checkouts that those sources are in. */
export function findCheckouts(spec: Results['spec'], cwd: string): string[] {
  return [...new Set(localSources(spec, cwd).map((path) => findRoot(realpathSync(path), cwd)))];
}

/** A git URL's checkout stays in the cache under its commit. */
function cachedCheckouts(commit: string): string[] {
  const folder = join(cacheFolder(), 'git');
  try {
    return readdirSync(folder)
      .map((repository) => join(folder, repository, commit))
      .filter((path) => existsSync(path));
  } catch {
    return [];
  }
}
