import { statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { UsageError } from '../support/usage-error.js';
import type { Adapter } from './adapter.js';

/** A third party's adapter: a JavaScript module. */
export async function adapterAt(path: string): Promise<Adapter> {
  if (statSync(path).isDirectory()) throw new UsageError('BAD_ADAPTER', `--adapter: ${path} is a folder.`);
  return ((await import(pathToFileURL(path).href)) as { default: Adapter }).default;
}
