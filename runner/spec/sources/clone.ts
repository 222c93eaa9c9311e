import { existsSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { git, withoutPassword } from './git.js';

export const commitId = /^[0-9a-f]{40}(?:[0-9a-f]{24})?$/;

const abandonedMs = 24 * 60 * 60 * 1000;

interface Wanted {
  url: string;
  /** A commit, perhaps abbreviated. */
  revision: string;
  protocols?: string;
  /** Names the folder that the checkout becomes. */
  place(commit: string): string;
}

/**
 * Checks a commit out in a draft under `home`, and moves it to its place in one step. So a run that is killed leaves
 * nothing half-made, and of several that start together the first to finish wins. Returns the commit.
 */
export async function clone(home: string, wanted: Wanted): Promise<string> {
  removeAbandonedDrafts(home);
  const draft = mkdtempSync(join(home, 'draft-'));
  try {
    // An abbreviated commit, or a server that will not send a single commit, needs the whole history.
    const folder = await fetchOne(draft, wanted).catch(() => fetchAll(draft, wanted));
    const commit = await git(folder, ['rev-parse', '--verify', `${wanted.revision}^{commit}`]).catch(() => {
      throw new Error(`it has no commit ${wanted.revision}`);
    });
    await git(folder, ['checkout', '--quiet', '--detach', commit]);
    await git(folder, ['remote', 'set-url', '--', 'origin', withoutPassword(wanted.url)]);
    const place = wanted.place(commit);
    try {
      renameSync(folder, place);
    } catch (error) {
      if (!existsSync(join(place, '.git'))) throw error;
    }
    return commit;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

async function fetchOne(draft: string, { url, revision, protocols }: Wanted): Promise<string> {
  const folder = join(draft, 'one');
  await git(draft, ['init', '--quiet', `--object-format=${revision.length > 40 ? 'sha256' : 'sha1'}`, folder]);
  await git(folder, ['remote', 'add', '--', 'origin', url]);
  await git(folder, ['fetch', '--quiet', '--depth=1', 'origin', revision], protocols);
  return folder;
}

async function fetchAll(draft: string, { url, protocols }: Wanted): Promise<string> {
  const folder = join(draft, 'all');
  await git(draft, ['clone', '--quiet', '--no-checkout', '--origin=origin', '--', url, folder], protocols);
  return folder;
}

function removeAbandonedDrafts(home: string): void {
  for (const name of readdirSync(home).filter((each) => each.startsWith('draft-'))) {
    const changed = statSync(join(home, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - changed > abandonedMs) rmSync(join(home, name), { recursive: true, force: true });
  }
}
