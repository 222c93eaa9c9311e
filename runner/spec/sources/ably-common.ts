import { existsSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ablyCommonPaths, isFolder } from './checkout.js';
import { clone } from './clone.js';
import { git } from './git.js';

/**
 * Fills the ably-common submodule of a cached checkout of `url`, if it has one. `git submodule update` would work in
 * place, where a kill or another run could meet it half done.
 */
export async function fetchAblyCommon(home: string, root: string, url: string): Promise<void> {
  if (!existsSync(join(root, '.gitmodules'))) return;
  if (ablyCommonPaths.some((path) => isFetched(join(root, path)))) return;
  const tree = await git(root, ['ls-tree', 'HEAD', '--', ...ablyCommonPaths]);
  const [, revision, path] = /^160000 commit (\w+)\t(.*)$/m.exec(tree) ?? [];
  if (!revision || !path) return;
  const settings = ['config', '--file', '.gitmodules'];
  const key = await git(root, [...settings, '--name-only', '--get-regexp', String.raw`\.path$`, `^${path}/?$`]);
  const address = await git(root, [...settings, '--get', key.split('\n')[0]!.replace(/path$/, 'url')]);
  await clone(home, {
    url: resolveAddress(address, url),
    revision,
    // Only a local repository may name another local repository.
    protocols: url.startsWith('file:') ? 'file:https:ssh' : 'https:ssh',
    place: () => vacated(join(root, path)),
  });
}

const isFetched = (folder: string): boolean => ['test-resources', '.git'].some((name) => isFolder(join(folder, name)));

/** As git reads a submodule's URL: one that starts with ./ or ../ is relative to its superproject's. */
function resolveAddress(address: string, base: string): string {
  const [, dots, rest = ''] = /^(\.\.?)\/(.*)$/.exec(address) ?? [];
  if (!dots) return address;
  const parent = dots === '..' ? base.replace(/[^/:]+\/*$/, '') : base.replace(/\/*$/, '/');
  return /^\.\.?\//.test(rest) ? resolveAddress(rest, parent) : parent + rest;
}

function vacated(folder: string): string {
  // Where .git is a file, `git submodule update` began and did not finish.
  if (statSync(join(folder, '.git'), { throwIfNoEntry: false })?.isFile())
    rmSync(folder, { recursive: true, force: true });
  try {
    // Windows will not rename over an empty folder.
    if (process.platform === 'win32') rmdirSync(folder);
  } catch {
    // Another run has filled it.
  }
  return folder;
}
