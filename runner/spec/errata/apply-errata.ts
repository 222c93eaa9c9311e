import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { SpecFile, SpecTest } from '../types.js';
import { correctFile, correctTest, lacksPattern } from './correct.js';
import { followPointers } from './follow-pointers.js';
import { isBundled, isPattern, selectsFile, selectsTest } from './select.js';
import { type Erratum, Misfit, type Pointer, type StaleErratum } from './types.js';

interface Context {
  /** Reads a file that a pointer names, as written. */
  read(root: string, file: string): Promise<SpecFile>;
  /** Whether the files are a whole tree of specs, so that an erratum which finds nothing in them is stale. */
  complete: boolean;
}

interface Pass {
  stale: StaleErratum[];
  pointing: { erratum: Erratum; root: string; test: SpecTest; pointers: Pointer[] }[];
}

/** Corrects the tests of `files` in place, and gives the errata that no longer fit them. */
export async function applyErrata(errata: Erratum[], files: SpecFile[], context: Context): Promise<StaleErratum[]> {
  const correctable = files.filter((file) => !isBundled(file));
  const { stale, pointing } = correct(errata, correctable);
  for (const { erratum, root, test, pointers } of pointing) {
    const change = await followPointers(test, pointers, async (name) => {
      if (!existsSync(join(root, name))) return undefined;
      const target = await context.read(root, name);
      correct(errata, [target]);
      return target;
    });
    if (change instanceof Misfit) stale.push(staleAt(erratum, test, change));
    else Object.assign(test, change, { errata: [erratum.name, ...(change.errata ?? [])] });
  }
  return context.complete ? [...stale, ...homeless(errata, correctable, stale)] : stale;
}

function correct(errata: Erratum[], files: SpecFile[]): Pass {
  const pass: Pass = { stale: [], pointing: [] };
  const places = files.flatMap((file) => file.tests.map((test) => ({ file, test })));
  const byId = new Map<string, typeof places>();
  for (const place of places) byId.set(place.test.id, [...(byId.get(place.test.id) ?? []), place]);

  // Errata for named tests come first, so that they can quote upstream's text whatever the patterns do to it.
  for (const erratum of [...errata.filter((each) => !isPattern(each)), ...errata.filter(isPattern)]) {
    const { action, name } = erratum;
    if (action.kind === 'edit' && (action.target === 'shared' || action.target === 'helpers')) {
      for (const file of files.filter((each) => selectsFile(erratum, each))) {
        const blocks = correctFile(erratum, file, action.target, action.edits);
        if (blocks instanceof Misfit) {
          if (blocks.kind === 'conflict') pass.stale.push(staleAt(erratum, { file: file.file, line: 1 }, blocks));
          continue;
        }
        file[action.target] = blocks;
        for (const test of file.tests) test.errata = [...test.errata, name];
      }
      continue;
    }
    const candidates = isPattern(erratum) ? places : erratum.tests.ids.flatMap((id) => byId.get(id) ?? []);
    for (const { file, test } of candidates) {
      if (!selectsTest(erratum, file, test.id)) continue;
      const named = erratum.tests.ids.includes(test.id);
      if (!named && lacksPattern(erratum, test)) continue;
      const change = correctTest(erratum, test);
      if (change instanceof Misfit) {
        if (named || change.kind === 'conflict') pass.stale.push(staleAt(erratum, test, change));
      } else if (action.kind === 'runs') {
        pass.pointing.push({ erratum, root: file.root, test, pointers: action.pointers });
      } else Object.assign(test, change, { errata: [...test.errata, name] });
    }
  }
  return pass;
}

function staleAt({ name }: Erratum, place: { file: string; line: number; id?: string }, misfit: Misfit): StaleErratum {
  const message = `Erratum ${name} does not apply to ${place.id ?? place.file}: ${misfit.message}.`;
  return { name, message, file: place.file, line: place.line, testId: place.id };
}

/** Errata whose tests or pattern have left the tree. */
function homeless(errata: Erratum[], files: SpecFile[], stale: StaleErratum[]): StaleErratum[] {
  const tests = files.flatMap((file) => file.tests);
  const ids = new Set(tests.map(({ id }) => id));
  const placed = new Set([...tests.flatMap((test) => test.errata), ...stale.map(({ name }) => name)]);
  // A tree that most errata know nothing of is someone else's, not a later upstream.
  if (placed.size * 2 < errata.length) return [];
  return errata.flatMap(({ name, file, line, tests: named }) => {
    const problems = named.ids.filter((id) => !ids.has(id)).map((id) => `names ${id}, which does not exist`);
    if (problems.length === 0 && !placed.has(name)) problems.push('changes no test');
    return problems.map((problem) => ({ name, message: `Erratum ${name} ${problem}.`, file, line }));
  });
}
