import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cacheFolder, UsageError } from '../../support/index.js';
import { digest } from '../cache.js';
import { git } from './git.js';

const commitId = /^[0-9a-f]{40}(?:[0-9a-f]{24})?$/;

export const withoutPassword = (text: string): string => text.replace(/(https?:\/\/)[^/@\s]*@/g, '$1');

/** A checkout of `URL#ref`. Each commit is fetched once, into a folder that never changes afterwards. */
export async function fetchGitSource(source: string, warnings: string[]): Promise<string> {
  const [, address = '', ref = ''] = /^([^#]*)#?(.*)$/s.exec(source) ?? [];
  const url = address.replace(/^git\+/, '');
  const shown = withoutPassword(source);
  if (/^(?:\w+:\/\/)?(?:[^/@]*@)?-/.test(url) || !/^(?:\w[\w./+@-]*)?$/.test(ref)) {
    throw new UsageError('BAD_GIT_SOURCE', `${shown} is not a git URL with an optional #branch, #tag or #commit.`);
  }
  const home = writableFolder(join(cacheFolder(), 'git', digest(url).slice(0, 16)));
  const lastFetched = join(home, `ref-${digest(ref).slice(0, 16)}`);
  const problem = (error: unknown): string => withoutPassword(`Cannot fetch ${shown}: ${(error as Error).message}`);

  let commit: string | undefined;
  try {
    commit = commitId.test(ref) ? ref : await remoteCommit(home, url, ref || 'HEAD');
  } catch (error) {
    const last = existsSync(lastFetched) ? readFileSync(lastFetched, 'utf8') : '';
    if (!commitId.test(last) || !existsSync(join(home, last))) throw new UsageError('GIT_FAILED', problem(error));
    warnings.push(`${problem(error)} (using the copy fetched earlier, at ${last.slice(0, 7)})`);
    return join(home, last);
  }
  if (!commit && !/^[0-9a-f]{7,}$/.test(ref)) {
    throw new UsageError('NO_SUCH_REF', `${withoutPassword(url)} has no branch, tag or commit "${ref || 'HEAD'}".`);
  }
  try {
    if (!commit || !existsSync(join(home, commit))) commit = await clone(home, url, commit ?? ref);
    writeFileSync(lastFetched, commit);
  } catch (error) {
    throw new UsageError('GIT_FAILED', problem(error));
  }
  await fetchAblyCommon(join(home, commit), url).catch((error: unknown) => {
    warnings.push(`${problem(error)} (in its ably-common submodule, so the tests that read its fixtures cannot run)`);
  });
  return join(home, commit);
}

async function remoteCommit(cwd: string, url: string, ref: string): Promise<string | undefined> {
  const listing = await git(cwd, ['ls-remote', '--', url, ref, `${ref}^{}`]);
  const commits = new Map(listing.split('\n').map((line) => line.split('\t').reverse() as [string, string]));
  const names = [`${ref}^{}`, ref, `refs/tags/${ref}^{}`, `refs/tags/${ref}`, `refs/heads/${ref}`, `refs/${ref}`];
  return names.map((name) => commits.get(name)).find((commit) => commit && commitId.test(commit));
}

async function clone(home: string, url: string, revision: string): Promise<string> {
  const draft = mkdtempSync(join(home, 'draft-'));
  try {
    await git(draft, ['init', '--quiet']);
    await git(draft, ['remote', 'add', '--', 'origin', url]);
    // An abbreviated commit, or a server that will not send a single commit, needs the whole history.
    await git(draft, ['fetch', '--quiet', '--depth=1', 'origin', revision]).catch(() =>
      git(draft, ['fetch', '--quiet', '--tags', 'origin']),
    );
    const commit = await git(draft, ['rev-parse', '--verify', `${revision}^{commit}`]).catch(() => {
      throw new Error(`it has no commit ${revision}`);
    });
    await git(draft, ['checkout', '--quiet', '--detach', commit]);
    await git(draft, ['remote', 'set-url', '--', 'origin', withoutPassword(url)]);
    try {
      renameSync(draft, join(home, commit));
    } catch (error) {
      // Another process may have fetched the same commit meanwhile.
      if (!existsSync(join(home, commit))) throw error;
    }
    return commit;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

async function fetchAblyCommon(root: string, url: string): Promise<void> {
  const path = 'submodules/ably-common';
  if (!['.gitmodules', path].every((name) => existsSync(join(root, name)))) return;
  if (existsSync(join(root, path, 'test-resources'))) return;
  // Only a local repository may name another local repository.
  const protocols = url.startsWith('file:') ? 'file:https:ssh' : 'https:ssh';
  await git(root, ['submodule', 'update', '--quiet', '--init', '--', path], protocols);
}

function writableFolder(preferred: string): string {
  try {
    mkdirSync(preferred, { recursive: true, mode: 0o700 });
    rmSync(mkdtempSync(join(preferred, 'draft-')), { recursive: true });
    return preferred;
  } catch {
    const folder = mkdtempSync(join(tmpdir(), 'uts-git-'));
    process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    return folder;
  }
}
