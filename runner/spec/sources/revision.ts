import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../support/index.js';
import { digest } from '../cache.js';
import type { SpecReader } from '../spec-reader.js';
import { bundledSpecs, isFolder, isInside, relativeName } from './checkout.js';
import { markdownFiles } from './markdown-files.js';

/**
 * The checkout's git commit, or else a digest of its specs; both when the specs differ from the commit.
 * It covers the whole tree of specs, so that runs of different folders agree.
 */
export async function revisionOf(root: string, selected: string[], reader: SpecReader): Promise<string> {
  const tree = root === packageRoot ? bundledSpecs : join(root, 'uts');
  const inTree = isFolder(tree) && selected.every((path) => isInside(tree, path));
  const contents = (): string => {
    const paths = inTree ? markdownFiles(tree) : selected;
    return digest(...paths.flatMap((path) => [relativeName(root, path), reader.digestOf(path)])).slice(0, 12);
  };
  if (root === packageRoot || !existsSync(join(root, '.git'))) return `sha256:${contents()}`;
  const { git } = await import('./git.js');
  const paths = inTree ? ['uts'] : selected.map((path) => `:(literal)${relativeName(root, path)}`);
  const status = await git(root, ['status', '--porcelain=v2', '--branch', '--', ...paths]).catch(() => '');
  const commit = /^# branch\.oid ([0-9a-f]+)$/m.exec(status)?.[1];
  if (!commit) return `sha256:${contents()}`;
  return /^[^#]/m.test(status) ? `${commit}+${contents()}` : commit;
}
