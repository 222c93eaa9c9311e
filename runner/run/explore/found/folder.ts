import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Each found test says this, and by it a later run knows its own files from anyone else's. */
export const signature = 'A random walk of `uts explore` found this case';

/** The name of a finding's file in OUT. */
export const foundFile = (id: string): string => `found/${id.split('/').slice(2).join('-').replace(/-0$/, '')}.md`;

export function clearFound(out: string): void {
  const folder = join(out, 'found');
  if (!existsSync(folder)) return;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isFile() && entry.name.endsWith('.md') && readFileSync(path, 'utf8').includes(signature)) rmSync(path);
  }
}

export function writeFound(out: string, id: string, text: string): void {
  mkdirSync(join(out, 'found'), { recursive: true });
  writeFileSync(join(out, foundFile(id)), text);
}
