import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cached } from '../cache.js';
import { bundledSpecs, isFolder } from '../sources/checkout.js';
import { readText, UsageError } from '../../support/index.js';
import type { Erratum } from './types.js';

/** The errata in specs/errata/, or in the folder that `UTS_ERRATA_DIR` names, by file name and then as written. */
export async function loadErrata(): Promise<Erratum[]> {
  const own = process.env.UTS_ERRATA_DIR;
  const folder = own ? resolve(own) : join(bundledSpecs, 'errata');
  if (!isFolder(folder)) {
    if (own) throw new UsageError('NO_SUCH_PATH', `UTS_ERRATA_DIR is ${own}, which is not a folder.`);
    return [];
  }
  const errata = new Map<string, Erratum>();
  const names = readdirSync(folder).filter((name) => /^[^.].*\.ya?ml$/i.test(name));
  for (const name of names.sort()) {
    const file = own ? join(own, name) : `specs/errata/${name}`;
    const text = readText(join(folder, name));
    const parse = async (): Promise<Erratum[]> => (await import('./parse-errata.js')).parseErrata(text, file);
    for (const erratum of await cached(['errata', file, text], parse)) {
      const other = errata.get(erratum.name);
      if (other) {
        const problem = `erratum "${erratum.name}": ${other.file}:${other.line} already uses that name.`;
        throw new UsageError('BAD_ERRATA', `${file}:${erratum.line}: ${problem}`);
      }
      errata.set(erratum.name, erratum);
    }
  }
  return [...errata.values()];
}
