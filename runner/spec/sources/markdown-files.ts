import { type Dirent, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../support/index.js';
import { isFolder } from './checkout.js';

export const isMarkdown = (name: string): boolean => /\.(?:md|markdown)$/i.test(name);

/** The Markdown files below a folder, in a fixed order, leaving out hidden entries and node_modules. */
export function markdownFiles(folder: string, visited = new Set<string>()): string[] {
  const real = realpathSync(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  return entriesOf(folder)
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory() || (entry.isSymbolicLink() && isFolder(path))) return markdownFiles(path, visited);
      return isMarkdown(entry.name) ? [path] : [];
    });
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new UsageError('UNREADABLE_FILE', `${folder} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }
}
