import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { UsageError } from '../../runner/support/index.js';
import { listOf } from './binding/names.js';
import type { BindingTable } from './binding/schema.js';

/** A folder, then each one above it. */
export function upwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwards(dirname(folder))];
}

/** A file's text, or nothing if it cannot be read. */
export function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Refuses an SDK that lacks an export which the table requires. `sdk` says which one it is. */
export function requireExports({ requires }: BindingTable, sdk: string, exports: (name: string) => boolean): void {
  const unmet = requires?.exports.map(listOf).find((names) => !names.some(exports));
  if (!unmet) return;
  const message = `${sdk} has no ${unmet.join(' or ')}, so it cannot be run. Supported: ${requires?.versions}.`;
  throw new UsageError('UNSUPPORTED_SDK', message);
}
