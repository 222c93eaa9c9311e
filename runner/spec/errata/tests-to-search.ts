import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { SpecFile, SpecTest } from '../types.js';
import { isAsPinned } from './lineage.js';
import type { ErrataSet } from './types.js';

export interface Checkouts {
  /** Reads a file as written. */
  read(root: string, file: string): Promise<SpecFile>;
  /** Every test in the checkout's `uts/` folder, as written. */
  allTests(root: string): Promise<SpecTest[]>;
}

/**
 * The tests, as written, among which errata look for theirs. While the files to run and those that they point at are as
 * they were pinned, these are enough. Otherwise only the whole checkout can tell a moved test from one like it.
 */
export async function testsToSearch(
  sets: ErrataSet[],
  files: SpecFile[],
  root: string,
  checkouts: Checkouts,
): Promise<SpecTest[]> {
  const tests = files.flatMap((file) => file.tests.map((test) => ({ ...test })));
  const names = new Set(files.map(({ file }) => file));
  const ids = new Set(tests.map(({ id }) => id));
  const errata = sets.flatMap((set) => set.errata);
  for (const { action, tests: named } of errata) {
    if (action.kind !== 'runs' || !named.ids.some((id) => ids.has(id))) continue;
    for (const { file } of action.pointers.filter((pointer) => !names.has(pointer.file))) {
      names.add(file);
      if (existsSync(join(root, file))) tests.push(...(await checkouts.read(root, file)).tests);
    }
  }

  const byId = new Map(tests.map((test) => [test.id, test]));
  const isSettled = ({ pins, pinned }: ErrataSet): boolean => {
    const own = pins.filter(({ file }) => names.has(file));
    const unmoved = own.filter((pin) => byId.get(pin.id)?.file === pin.file && isAsPinned(pin, byId.get(pin.id)!));
    return pinned && unmoved.length === own.length && own.length === tests.length;
  };
  if (sets.every(isSettled)) return tests;
  const all = await checkouts.allTests(root);
  const searched = new Set(all.map(({ file }) => file));
  return [...all, ...tests.filter(({ file }) => !searched.has(file))];
}
