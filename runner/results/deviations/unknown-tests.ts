import { type LoadedSpecs, markdownFiles, testIdOn } from '../../spec/index.js';
import { didYouMean, readText } from '../../support/index.js';
import { tidy } from './listing.js';
import type { DeviationsFile } from './read-deviations.js';

/** A warning for each listed test that is nowhere in the specs' checkouts, however little of them the run read. */
export function unknownTests(file: DeviationsFile, name: string, specs: LoadedSpecs): string[] {
  const ids = new Set(specs.files.flatMap(({ tests }) => tests.map(({ id }) => tidy(id))));
  const unknown = (): [string, { line: number }][] => [...file.tests].filter(([id]) => !ids.has(id));
  if (unknown().length > 0) {
    for (const id of specs.checkouts.flatMap(({ root }) => testIdsUnder(root))) ids.add(tidy(id));
  }
  return unknown().map(([id, { line }]) => `${name}:${line}: there is no test ${id}.${didYouMean(id, ids)}`);
}

function testIdsUnder(root: string): string[] {
  const linesOf = (path: string): string[] => readText(path).match(/^.*Test.?ID.*$/gim) ?? [];
  return orNone(() => markdownFiles(root))
    .flatMap((path) => orNone(() => linesOf(path)))
    .flatMap((line) => testIdOn(line) ?? []);
}

/** These files are no part of the run, so one that cannot be read must not stop it. */
function orNone(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}
