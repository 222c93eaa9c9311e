import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { readText, UsageError, writeAtomically } from '../../support/index.js';
import type { SpecFile, SpecTest } from '../types.js';
import { editBlocks } from './edit-blocks.js';
import { Lineage } from './lineage.js';
import { errataFilesIn } from './load-errata.js';
import { codeHash, formatPins, type Pin, pinsName } from './pins.js';
import { isBundled } from './select.js';
import { occursIn } from './search.js';
import { type ErrataSet, type Erratum, Misfit } from './types.js';

const testsOf = (files: SpecFile[]): SpecTest[] =>
  files.filter((file) => !isBundled(file)).flatMap((file) => file.tests);

/** For each erratum of the test that writes nothing new, the hashes of the code after it alone and after them all. */
function unprovable(errata: Erratum[], { blocks }: SpecTest, corrected: SpecTest): Pin['results'] {
  const entries = errata.flatMap(({ name, action }) => {
    if (!corrected.errata.includes(name) || action.kind !== 'edit' || action.target !== 'test') return [];
    const isOld = action.edits.map(({ result }) => !result || blocks.some(({ text }) => occursIn(text, result)));
    const alone = editBlocks(blocks, action.edits, true);
    if (action.edits.some(({ operation, optional }, index) => !optional && (operation !== 'replace' || !isOld[index])))
      return [];
    if (!isOld.some(Boolean) || alone instanceof Misfit) return [];
    return [[name, [...new Set([alone, corrected.blocks].map(codeHash))]]];
  });
  return Object.fromEntries(entries);
}

/**
 * Records the tests of `files`, which errata have corrected, as those that a folder's errata are written for.
 * IDs and paths that have changed since the last pinning are brought up to date in its errata files.
 */
export function pinErrata(
  sets: ErrataSet[],
  folder: string,
  files: SpecFile[],
  written: SpecFile[],
): { path: string; tests: number; renamed: number } {
  const set = sets.find((each) => realpathSync(each.folder) === realpathSync(folder))!;
  const tests = testsOf(files);
  const own = new Set(set.errata.map(({ name }) => name));
  const lineage = new Lineage(set.pinned ? set.pins : [], tests);
  const renames = new Map<string, string>();
  for (const test of tests) {
    const pin = lineage.pinOf(test);
    if (pin) renames.set(pin.id, test.id).set(pin.file, renames.get(pin.file) ?? test.file);
  }
  const lost = set.errata.flatMap((erratum) => erratum.tests.ids).find((id) => lineage.knows(id) && !renames.has(id));
  if (lost) {
    const fix = 'Give the whole checkout, or take that test out of its erratum.';
    throw new UsageError('BAD_ERRATA', `An erratum names ${lost}, which is not in these specs. ${fix}`);
  }

  let renamed = 0;
  for (const path of errataFilesIn(set.folder).map((name) => join(set.folder, name))) {
    const text = readText(path);
    const fresh = text.replace(/[\w./-]+/g, (name) => {
      const now = renames.get(name) ?? name;
      renamed += Number(now !== name);
      return now;
    });
    if (fresh !== text) writeAtomically(path, fresh);
  }

  const originals = testsOf(written);
  const pins = tests.map((test, index): Pin => {
    const { id, file, fingerprint = '', errata, staleErrata = [], parts } = test;
    const meant = [...errata, ...staleErrata.map(({ name }) => name)].filter((name) => own.has(name));
    return {
      id,
      file,
      fingerprint,
      errata: parts ? [] : meant,
      results: unprovable(set.errata, originals[index]!, test),
    };
  });
  const path = join(set.folder, pinsName);
  writeAtomically(path, formatPins(pins));
  return { path, tests: pins.length, renamed };
}
