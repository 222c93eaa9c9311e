import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cacheFolder, UsageError, writeAtomically } from '../../support/index.js';
import { digest } from '../cache.js';
import { fetchAblyCommon } from './ably-common.js';
import { clone, commitId } from './clone.js';
import { git, withoutPassword } from './git.js';

const abbreviated = /^[0-9a-f]{7,}$/;

/** A checkout of `URL#ref`. Each commit is fetched once, into a folder that is named after it. */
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

  const noted = existsSync(lastFetched) ? readFileSync(lastFetched, 'utf8') : '';
  const last = commitId.test(noted) && existsSync(join(home, noted)) ? noted : undefined;

  let commit: string | undefined;
  try {
    if (abbreviated.test(ref) && last?.startsWith(ref)) commit = last;
    else commit = commitId.test(ref) ? ref : await remoteCommit(home, url, ref || 'HEAD');
  } catch (error) {
    if (!last) throw new UsageError('GIT_FAILED', problem(error));
    warnings.push(`${problem(error)} (using the copy fetched earlier, at ${last.slice(0, 7)})`);
    commit = last;
  }
  if (!commit && !abbreviated.test(ref)) {
    throw new UsageError('NO_SUCH_REF', `${withoutPassword(url)} has no branch, tag or commit "${ref || 'HEAD'}".`);
  }
  try {
    if (!commit || !existsSync(join(home, commit))) {
      commit = await clone(home, { url, revision: commit ?? ref, place: (found) => join(home, found) });
    }
    if (commit !== last) writeAtomically(lastFetched, commit);
  } catch (error) {
    throw new UsageError('GIT_FAILED', problem(error));
  }
  await fetchAblyCommon(home, join(home, commit), url).catch((error: unknown) => {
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
