import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { entryPoint, UsageError } from '../support/index.js';
import { type Adapter, builtInAdapters } from '../sdk/index.js';

/** The adapter that `--adapter` names: a built-in one, or a path relative to `cwd`. */
export async function resolveAdapter(nameOrPath: string, cwd: string): Promise<Adapter> {
  if (builtInAdapters.includes(nameOrPath)) {
    const url = pathToFileURL(entryPoint(`adapters/${nameOrPath}/index`));
    return ((await import(url.href)) as { default: Adapter }).default;
  }
  const path = resolve(cwd, nameOrPath);
  if (nameOrPath !== '' && existsSync(path)) {
    const { adapterAt } = await import('./adapter-at.js');
    return adapterAt(path);
  }
  throw new UsageError('UNKNOWN_ADAPTER', await unknownAdapter(nameOrPath, path));
}

async function unknownAdapter(name: string, path: string): Promise<string> {
  const choices = `Use ${builtInAdapters.join(', ')}, or the path of an adapter module, a driver or a driver manifest.`;
  if (/[/\\.]/.test(name)) return `--adapter: ${path} does not exist. ${choices}`;
  const { closest, distance } = await import('fastest-levenshtein');
  const full = `ably-${name.toLowerCase().replace(/^ably[-_]?/, '')}`;
  const near =
    builtInAdapters.find((known) => full.length > 6 && known.startsWith(full)) ?? closest(full, builtInAdapters);
  const hint = near.startsWith(full) || distance(full, near) <= 2 ? ` Did you mean ${near}?` : '';
  return `--adapter: there is no adapter named "${name}".${hint} ${choices}`;
}
