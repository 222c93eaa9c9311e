import { readdirSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cached, digest } from '../cache.js';
import { bundledSpecs, isFolder } from '../sources/checkout.js';
import { readText, UsageError } from '../../support/index.js';
import { readPins } from './pins.js';
import type { ErrataSet, Erratum } from './types.js';

const bundledErrata = join(bundledSpecs, 'errata');

export const errataFilesIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((name) => /^[^.].*\.ya?ml$/i.test(name))
    .sort();

/**
 * The errata in specs/errata/, or in the folder that `UTS_ERRATA_DIR` names, and then those in each added folder.
 * An added erratum takes the place of a standing one of the same name.
 */
export async function loadErrata(added: string[], cwd: string, warnings: string[]): Promise<ErrataSet[]> {
  const own = process.env.UTS_ERRATA_DIR;
  if (own && !isFolder(own)) throw new UsageError('NO_SUCH_PATH', `UTS_ERRATA_DIR is ${own}, which is not a folder.`);
  const standing = own ? resolve(own) : bundledErrata;
  const sets = isFolder(standing) ? [await readSet(standing, own || 'specs/errata', false)] : [];

  for (const given of added) {
    const folder = resolve(cwd, given);
    if (!given || !isFolder(folder)) {
      throw new UsageError(
        'NO_SUCH_PATH',
        `--errata-dir is "${given}", which is not a folder. Give one that holds errata files.`,
      );
    }
    if (sets.some((set) => realpathSync(set.folder) === realpathSync(folder))) continue;
    if (errataFilesIn(folder).length === 0) warnings.push(`${given} holds no errata file. Their names end in .yaml.`);
    const set = await readSet(folder, given, true);
    const names = new Set(set.errata.map(({ name }) => name));
    for (const other of sets.filter((each) => !each.added))
      other.errata = other.errata.filter(({ name }) => !names.has(name));
    sets.push(set);
  }
  refuseSharedNames(sets.flatMap(({ errata }) => errata));
  return sets;
}

async function readSet(folder: string, shown: string, added: boolean): Promise<ErrataSet> {
  const errata: Erratum[] = [];
  const texts: string[] = [];
  for (const name of errataFilesIn(folder)) {
    const file = join(shown, name).replaceAll('\\', '/');
    const text = readText(join(folder, name));
    texts.push(file, text);
    const parse = async (): Promise<Erratum[]> => (await import('./parse-errata.js')).parseErrata(text, file);
    errata.push(...(await cached(['errata', file, text], parse)));
  }
  const own = readPins(folder);
  const pins = own ?? readPins(bundledErrata) ?? [];
  const pinned = own !== undefined;
  return { folder, errata, added, pinned, pins, digest: digest(...texts, JSON.stringify([pinned, pins])) };
}

function refuseSharedNames(errata: Erratum[]): void {
  const byName = new Map<string, Erratum>();
  for (const erratum of errata) {
    const { name, file, line } = erratum;
    const other = byName.get(name);
    if (other) {
      throw new UsageError(
        'BAD_ERRATA',
        `${file}:${line}: erratum "${name}": ${other.file}:${other.line} already uses that name.`,
      );
    }
    byName.set(name, erratum);
  }
}
