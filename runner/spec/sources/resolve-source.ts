import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UsageError } from '../../support/index.js';
import { bundledSpecs, findRoot, isFolder } from './checkout.js';
import { withoutPassword } from './git.js';

export interface Source {
  /** As the user gave it, less any password. */
  name: string;
  /** The absolute path of a spec file, or of a folder of specs. */
  path: string;
  root: string;
}

const gitUrl = /^(?:(?:git\+)?(?:https?|ssh|git|file):\/\/|[\w.-]+@[\w.-]+:)/;
/** A spec point, alone or within a Test ID. */
const testName = /^(?:\w+\/\w+\/)?[A-Z]{2,}\d+[a-z\d]*(?:\/[\w-]+)?$/;

export const isGitUrl = (name: string): boolean => gitUrl.test(name);

/** Finds each SOURCE on disk, fetching git URLs. No source means the bundled specs. */
export async function resolveSources(names: string[], cwd: string, warnings: string[]): Promise<Source[]> {
  if (names.length === 0) return [{ ...localSource(bundledSpecs, cwd), name: 'specs' }];
  const sources: Source[] = [];
  for (const name of names) {
    if (!isGitUrl(name)) {
      sources.push(localSource(name, cwd));
      continue;
    }
    const { fetchGitSource } = await import('./git-source.js');
    sources.push({ ...localSource(await fetchGitSource(name, warnings), cwd), name: withoutPassword(name) });
  }
  return sources;
}

function localSource(name: string, cwd: string): Source {
  if (!name || !existsSync(resolve(cwd, name))) {
    const hint = testName.test(name) ? ` To run tests by their ID, use uts run --grep ${name}.` : '';
    const message = `${name || '""'} does not exist. Give a spec file, a folder or a git URL.${hint}`;
    throw new UsageError('NO_SUCH_PATH', message);
  }
  const path = realpathSync(resolve(cwd, name));
  const root = findRoot(path, cwd);
  // The rest of a checkout of ably/specification is prose.
  const isUpstream = path === root && ['uts', 'specifications'].every((each) => isFolder(join(root, each)));
  return { name, path: isUpstream ? join(root, 'uts') : path, root };
}
