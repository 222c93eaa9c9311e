import { isAbsolute, resolve } from 'node:path';
import {
  git,
  isGitUrl,
  isInside,
  type LoadedSpecs,
  loadSpecs,
  relativeName,
  withoutPassword,
} from '../../../spec/index.js';

/** The specs that the baselines in reports/ describe. */
export const triagedSpecs = 'https://github.com/ably/specification.git#7ae7662';

/** How another machine comes by a folder of specs. */
export interface Clone {
  url: string;
  commit: string;
  folder: string;
}

export const readSpecs = (sources: string[], cwd: string): Promise<LoadedSpecs> =>
  loadSpecs(sources, { cwd, errata: false });

/** A path from the command line, as a file that is checked in at `root` should have it. */
export function pathFrom(root: string, cwd: string, given: string): string {
  const path = resolve(cwd, given);
  return isAbsolute(given) && !isInside(root, path) ? path : relativeName(root, path) || '.';
}

/** A git URL with the commit that was fetched for its ref. A folder stays as it is. */
export function pinned(source: string, { revision }: LoadedSpecs): string {
  return isGitUrl(source) ? `${withoutPassword(source).replace(/#.*/s, '')}#${revision.split('+')[0]}` : source;
}

/** The origin and commit of a folder of specs that is a git checkout of its own. */
export async function cloneOf(specsRoot: string, root: string): Promise<Clone | undefined> {
  try {
    if ((await git(specsRoot, ['rev-parse', '--show-prefix'])) !== '') return undefined;
    const url = withoutPassword(await git(specsRoot, ['config', '--get', 'remote.origin.url']));
    return { url, commit: await git(specsRoot, ['rev-parse', 'HEAD']), folder: relativeName(root, specsRoot) };
  } catch {
    return undefined;
  }
}
