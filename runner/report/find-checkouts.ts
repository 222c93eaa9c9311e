import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Results } from '../results/index.js';
import { findRoot } from '../spec/index.js';
import { cacheFolder } from '../support/index.js';

/** The checkouts that a run's specs came from, as far as they are on this machine. Nothing is fetched. */
export function findCheckouts(spec: Results['spec'], cwd: string): string[] {
  const local = (spec?.sources ?? []).map((source) => resolve(cwd, source)).filter((path) => existsSync(path));
  const commits = spec?.revision.match(/\b[\da-f]{40,64}\b/g) ?? [];
  const roots = local.map((path) => findRoot(realpathSync(path), cwd));
  return [...new Set([...roots, ...commits.flatMap(cachedCheckouts)])];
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
