import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { glob } from 'tinyglobby';
import { git, isFolder, isMarkdown } from '../../spec/index.js';
import { decodeText, UsageError } from '../../support/index.js';
import { taggedIds } from './tags.js';
import type { Place } from './types.js';

const maxSourceBytes = 16 * 1024 * 1024;

/** Where a hand-translated suite claims each Test ID. */
export async function scanSuite(folder: string, warnings: string[]): Promise<Map<string, Place[]>> {
  if (!isFolder(folder)) {
    throw new UsageError(
      'NO_SUCH_PATH',
      `--derived ${folder} is not a folder. Give the folder of the translated tests.`,
    );
  }
  const claims = new Map<string, Place[]>();
  for (const file of await sourceFiles(folder)) {
    const text = sourceText(join(folder, file), warnings);
    if (!text.includes('UTS')) continue;
    text.split(/\r\n?|\n/).forEach((line, index) => {
      for (const id of new Set(taggedIds(line))) claims.set(id, [...(claims.get(id) ?? []), { file, line: index + 1 }]);
    });
  }
  return claims;
}

/** What git ignores is left out, since build output repeats the comments of its source. */
async function sourceFiles(folder: string): Promise<string[]> {
  const listing = await git(folder, ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).catch(() => '');
  const files = listing
    ? listing.split('\0')
    : await glob('**', { cwd: folder, ignore: ['**/node_modules/**'], followSymbolicLinks: false });
  return [...new Set(files)]
    .filter((file) => file && !isMarkdown(file) && !/(?:^|\/)(?:\.|node_modules\/)/.test(file))
    .sort();
}

function sourceText(path: string, warnings: string[]): string {
  let bytes: Buffer;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return '';
    if (stats.size > maxSourceBytes) throw new Error('it is larger than 16 MB');
    bytes = readFileSync(path);
  } catch (error) {
    warnings.push(`${path} was not read: ${(error as Error).message}`);
    return '';
  }
  try {
    return decodeText(bytes, path);
  } catch {
    // Test IDs are ASCII, so any single-byte encoding will do. A file with NULs is binary.
    return bytes.includes(0) ? '' : bytes.toString('latin1');
  }
}
