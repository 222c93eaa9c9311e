import { join } from 'node:path';
import { decodeText, readText, UsageError } from '../support/index.js';
import { git } from './sources/git.js';
import type { SpecTest } from './types.js';

export type Edit = 'new' | 'changed';

/**
 * The tests of these files that a git ref lacks or has otherwise, by Test ID. The code that a file shares counts as
 * part of each of its tests. Layout and the name of the file do not count.
 */
export async function editedTests(root: string, files: string[], ref: string): Promise<Map<string, Edit>> {
  const { readDocument } = await import('./markdown/read-document.js');
  const contents = (text: string, file: string): [SpecTest['id'], string][] => {
    const { tests, shared } = readDocument(text, file);
    const common = shared.map((block) => block.text.replace(/\s/g, '')).join();
    return tests.map(({ id, digest }) => [id, `${digest} ${common}`]);
  };
  const base = await baseOf(root, ref);
  const diff = [
    'diff',
    '--name-only',
    '--relative',
    '--no-renames',
    '--diff-filter=a',
    '-z',
    base,
    '--',
    '*.md',
    '*.markdown',
  ];
  const altered = (await git(root, diff)).split('\0').filter(Boolean);
  const inBase = new Set((await git(root, ['ls-tree', '-r', '--name-only', '-z', base])).split('\0'));
  const before = new Map<string, string>();
  for (const file of altered) {
    const text = decodeText(Buffer.from(await git(root, ['show', `${base}:./${file}`])), file);
    for (const [id, content] of contents(text, file)) before.set(id, content);
  }
  const edits = new Map<string, Edit>();
  for (const file of files.filter((each) => altered.includes(each) || !inBase.has(each)))
    for (const [id, content] of contents(readText(join(root, file)), file))
      if (before.get(id) !== content) edits.set(id, before.has(id) ? 'changed' : 'new');
  return edits;
}

async function baseOf(root: string, ref: string): Promise<string> {
  try {
    return await git(root, ['rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`]);
  } catch {
    throw new UsageError('BAD_OPTION', `${root} has no commit ${ref} to compare with. A shallow clone may lack it.`);
  }
}
