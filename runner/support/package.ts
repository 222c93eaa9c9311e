import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('uts cannot find its own package.json');
  return findRoot(dirname(folder));
}

/** The folder that holds this package's package.json, specs/ and schemas/. */
export const packageRoot = findRoot(dirname(fileURLToPath(import.meta.url)));

const fromSource = import.meta.url.endsWith('.ts');

/** The file to start a process or thread from, given its source path without the extension. The build must know its name. */
export function entryPoint(source: string): string {
  return fromSource ? join(packageRoot, `${source}.ts`) : join(packageRoot, 'dist', `${source}.js`);
}
