import type { CodeBlock, SpecFile, SpecTest } from '../types.js';
import { adopted, correctFile, correctTest, lacksPattern, type Outcome, supplyHelper } from './correct.js';
import { changedDefinitions, definitionsIn, reaches } from './definitions.js';
import { tableCells } from './edit-blocks.js';
import type { Ledger } from './ledger.js';
import { isPattern, type Selector } from './select.js';
import { type Edit, type Erratum, Misfit, type Pointer } from './types.js';

/** An erratum, with what finds its tests in one checkout. */
export interface Placed {
  erratum: Erratum;
  selector: Selector;
}

export interface Pointing extends Placed {
  test: SpecTest;
  pointers: Pointer[];
}

const inDoubt = new Misfit('conflict', 'its Test ID has passed to another test, and it cannot tell which it means');

const reworded = new Misfit('absent', 'the text that it corrects is gone, and the test is not as it would leave it');

const isForFiles = ({ action }: Erratum): boolean =>
  action.kind === 'helper' || (action.kind === 'edit' && (action.target === 'shared' || action.target === 'helpers'));

/** Corrects the files in place. It gives the tests that point at others, for the caller to follow. */
export function correctFiles(errata: Placed[], files: SpecFile[], ledger: Ledger): Pointing[] {
  const forTests = errata.filter(({ erratum }) => !isForFiles(erratum));
  const named = new Map<string, Placed[]>();
  for (const placed of forTests.filter(({ erratum }) => !isPattern(erratum))) {
    const ids = placed.erratum.tests.ids.flatMap((id) => placed.selector.meant(placed.erratum, id));
    for (const id of new Set(ids)) named.set(id, [...(named.get(id) ?? []), placed]);
  }
  const patterns = forTests.filter(({ erratum }) => isPattern(erratum));
  const forFiles = errata.filter(({ erratum }) => isForFiles(erratum));

  return files.flatMap((file) => {
    // Errata for named tests come first, so that they can quote upstream's text whatever the patterns do to it.
    const pointing = file.tests.flatMap((test) =>
      correctOne([...(named.get(test.id) ?? []), ...patterns], test, ledger),
    );
    for (const placed of forFiles) correctSurroundings(placed, file, ledger);
    return pointing;
  });
}

function correctOne(candidates: Placed[], test: SpecTest, ledger: Ledger): Pointing[] {
  const errata = candidates.filter(({ erratum, selector }) => selector.selects(erratum, test));
  const asWritten = test.blocks;
  let neighbours: Edit[] | undefined;
  return errata.flatMap(({ erratum, selector }) => {
    const { action } = erratum;
    const isNamed = selector.names(erratum, test);
    const wasChanged = selector.changedWhenPinned(erratum, test) && selector.isRewritten(test);
    if (!isNamed && !wasChanged && lacksPattern(erratum, test)) return [];

    neighbours ??= errata.flatMap((each) => (each.erratum.action.kind === 'edit' ? each.erratum.action.edits : []));
    const change = selector.isInDoubt(erratum, test)
      ? inDoubt
      : correctTest(erratum, test, isNamed || wasChanged, neighbours);
    if (change === adopted) {
      if (selector.confirmsAdoption(erratum, test, asWritten)) ledger.adopted.add(erratum.name);
      else ledger.misfit(erratum, test, reworded);
    } else if (change instanceof Misfit) {
      if (isNamed || wasChanged || change.kind === 'conflict') ledger.misfit(erratum, test, change);
    } else if (action.kind === 'runs') return [{ erratum, selector, test, pointers: action.pointers }];
    else {
      if (change.tables) ledger.applied(erratum, test, tableCells(test.tables), tableCells(change.tables));
      else ledger.applied(erratum, test, action.kind === 'pseudocode' ? [] : test.blocks, change.blocks);
      Object.assign(test, change);
    }
    return [];
  });
}

/** An edit to code that a file's tests share is recorded on those that reach it. */
function correctSurroundings({ erratum, selector }: Placed, file: SpecFile, ledger: Ledger): void {
  const { action } = erratum;
  const selected = file.tests.filter((test) => selector.selects(erratum, test));
  if (selected.length === 0) return;
  const expecting = selected.filter(
    (test) => selector.names(erratum, test) || selector.changedWhenPinned(erratum, test),
  );
  const target = action.kind === 'edit' && action.target === 'helpers' ? 'helpers' : 'shared';
  const before = file[target];
  const after =
    action.kind === 'helper'
      ? withHelper(erratum, action.text, file, selected)
      : correctFile(erratum, before, action.kind === 'edit' ? action.edits : [], expecting.length > 0);

  if (after === adopted) ledger.adopted.add(erratum.name);
  else if (after instanceof Misfit) {
    for (const test of expecting) ledger.misfit(erratum, test, after);
    if (expecting.length === 0 && after.kind === 'conflict')
      ledger.misfit(erratum, { file: file.file, line: 1 }, after);
  } else {
    file[target] = after;
    const changed = changedDefinitions(before, after);
    const uses = reaches(changed, [...file.helpers, ...file.shared], file.shared);
    const names = changed.flatMap(({ name }) => name ?? []);
    for (const test of file.tests.filter(({ blocks }) => uses(blocks))) {
      ledger.applied(erratum, test, before, after);
      if (names.length === changed.length) test.helperErrata = { ...test.helperErrata, [erratum.name]: names };
    }
  }
}

function withHelper(erratum: Erratum, text: string, file: SpecFile, selected: SpecTest[]): Outcome<CodeBlock[]> {
  const uses = reaches(definitionsIn(text), [...file.helpers, ...file.shared], file.shared);
  const users = selected.filter(({ blocks }) => uses(blocks));
  const fits = users.map((test) => correctTest(erratum, test, true));
  const user = users.find((_, index) => !(fits[index] instanceof Misfit));
  if (user) return supplyHelper(text, file, user);
  return fits.find((fit) => fit instanceof Misfit) ?? new Misfit('absent', 'nothing uses its helper');
}
