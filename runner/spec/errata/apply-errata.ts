import { join } from 'node:path';
import { cached } from '../cache.js';
import type { SpecFile, SpecTest } from '../types.js';
import { adopted, correctTest } from './correct.js';
import { correctFiles, type Placed } from './correct-files.js';
import { followPointers } from './follow-pointers.js';
import { Ledger } from './ledger.js';
import { isBundled, Selector } from './select.js';
import { type Checkouts, testsToSearch } from './tests-to-search.js';
import type { ErrataSet, Erratum, StaleErratum } from './types.js';

interface Context extends Checkouts {
  /** Whether the files are a whole tree of specs, so that an erratum which finds nothing in them is stale. */
  complete: boolean;
  /** Identifies all the text that has been read so far. */
  digestOfReading(): string;
}

export interface Applied {
  stale: StaleErratum[];
  /** The errata whose correction the specs already have, in some place at least. */
  adopted: string[];
}

type FileChanges = Partial<Omit<SpecFile, 'tests'>> & { tests: Partial<SpecTest>[] };

/** Corrects the tests of `files` in place. */
export async function applyErrata(sets: ErrataSet[], files: SpecFile[], context: Context): Promise<Applied> {
  const correctable = files.filter((file) => !isBundled(file));
  if (sets.length === 0 || correctable.length === 0) return { stale: [], adopted: [] };
  const searched = new Map<string, SpecTest[]>();
  for (const root of new Set(correctable.map((file) => file.root))) {
    searched.set(
      root,
      await testsToSearch(
        sets,
        correctable.filter((file) => file.root === root),
        root,
        context,
      ),
    );
  }

  const inputs = [
    ...sets.map(({ digest, added, errata }) => [digest, added, ...errata.map(({ name }) => name)].join()),
    ...correctable.map(({ root, file }) => join(root, file)),
    `${context.complete} ${context.digestOfReading()}`,
  ];
  const { changes, ...applied } = await cached(['corrections', ...inputs], async () => {
    const copies = correctable.map((file) => ({ ...file, tests: file.tests.map((test) => ({ ...test })) }));
    const outcome = await correctAll(sets, copies, searched, context);
    return { ...outcome, changes: copies.map((copy, index) => changesTo(correctable[index]!, copy)) };
  });
  changes.forEach(({ tests, ...own }, index) => {
    Object.assign(correctable[index]!, own).tests.forEach((test, place) => Object.assign(test, tests[place]));
  });
  return applied;
}

function changesTo(written: SpecFile, { tests, shared, helpers }: SpecFile): FileChanges {
  const changed = <T extends object>(old: T, fresh: Partial<T>): Partial<T> =>
    Object.fromEntries(Object.entries(fresh).filter(([key, value]) => value !== old[key as keyof T])) as Partial<T>;
  return {
    ...changed(written, { shared, helpers }),
    tests: tests.map((test, index) => changed(written.tests[index]!, test)),
  };
}

async function correctAll(
  sets: ErrataSet[],
  correctable: SpecFile[],
  searched: Map<string, SpecTest[]>,
  context: Context,
): Promise<Applied> {
  const ledger = new Ledger();
  const everywhere: Placed[] = [];
  for (const [root, written] of searched) {
    const own = correctable.filter((file) => file.root === root);
    const errata = sets.flatMap((set) => {
      const selector = new Selector(set, written);
      return set.errata.map((erratum) => ({ erratum, selector }));
    });
    everywhere.push(...errata);

    const targets = new Map(own.map((file) => [file.file, file]));
    const read = async (name: string): Promise<SpecFile> => {
      if (!targets.has(name)) {
        const target = await context.read(root, name);
        correctFiles(errata, [target], new Ledger());
        targets.set(name, target);
      }
      return targets.get(name)!;
    };
    for (const pointing of correctFiles(errata, own, ledger)) await followPointers(pointing, read, ledger);
  }
  const lost = context.complete
    ? homeless(
        sets,
        everywhere,
        correctable.flatMap(({ tests }) => tests),
        ledger,
      )
    : [];
  return { stale: [...ledger.stale, ...lost], adopted: [...ledger.adopted] };
}

/** Errata whose tests or pattern have left the tree. */
function homeless(sets: ErrataSet[], everywhere: Placed[], tests: SpecTest[], ledger: Ledger): StaleErratum[] {
  const found = new Set([
    ...tests.flatMap((test) => test.errata),
    ...ledger.stale.map(({ name }) => name),
    ...ledger.adopted,
  ]);
  const selectorsOf = (erratum: Erratum): Selector[] =>
    everywhere.filter((each) => each.erratum === erratum).map(({ selector }) => selector);

  return sets.flatMap(({ errata, added }) => {
    // A tree that most of the standing errata know nothing of is someone else's, not a later upstream.
    if (!added && errata.filter(({ name }) => found.has(name)).length * 2 < errata.length) return [];
    return errata.flatMap((erratum) => {
      const { name, file, line } = erratum;
      const selectors = selectorsOf(erratum);
      const gone = erratum.tests.ids.filter((id) => selectors.every((each) => each.meant(erratum, id).length === 0));
      const problems = gone.map((id) => `names ${id}, which does not exist`);
      if (problems.length === 0 && !found.has(name)) {
        const selected = tests.filter((test) => selectors.some((each) => each.selects(erratum, test)));
        if (selected.some((test) => correctTest(erratum, test, false) === adopted)) ledger.adopted.add(name);
        else problems.push('changes no test');
      }
      return problems.map((problem) => ({ name, message: `Erratum ${name} ${problem}.`, file, line }));
    });
  });
}
