import { followTests, type LoadedSpecs, markdownFiles, testIdOn } from '../../spec/index.js';
import { didYouMean, plural, readText } from '../../support/index.js';
import { tidy } from './listing.js';
import { formatVersion } from './parse-deviations.js';
import type { DeviationsFile } from './read-deviations.js';

/** A deviations file, with each listing under the ID that its test has in these specs. */
export interface Baseline extends DeviationsFile {
  /** By the ID in the file. Undefined for a test that is gone, and whose ID another has taken. */
  renames: Map<string, string | undefined>;
  /** The listed tests that are nowhere in the specs' checkouts. */
  absent: string[];
  warnings: string[];
}

/** @param name What the warnings call the file. */
export function followRenames(file: DeviationsFile, name: string, specs: LoadedSpecs): Baseline {
  const loaded = specs.files.flatMap(({ tests }) =>
    tests.map(({ id, fingerprint }) => ({ id: tidy(id), fingerprint })),
  );
  const loadedIds = new Set(loaded.map(({ id }) => id));
  const ids = new Set(loadedIds);
  // However little of its checkouts the run read, a test that is elsewhere in them has not been renamed.
  if ([...file.tests.keys()].some((id) => !ids.has(id))) {
    for (const id of specs.checkouts.flatMap(({ root }) => testIdsUnder(root))) ids.add(tidy(id));
  }
  const known = [...file.tests]
    .filter(([id]) => loadedIds.has(id) || !ids.has(id))
    .map(([id, placed]) => ({ id, fingerprint: placed.find((each) => each.fingerprint)?.fingerprint }));
  const followed = followTests(known, loaded);

  const renames: Baseline['renames'] = new Map();
  for (const { id, fingerprint } of known) {
    const now = followed.get(id)?.id;
    // A name alone is weak evidence, so it is not followed into another area or tier.
    if (now && now !== id && (fingerprint || areaOf(now) === areaOf(id))) renames.set(id, now);
  }
  const moved = [...renames];
  for (const [, now] of moved) if (file.tests.has(now!) && !renames.has(now!)) renames.set(now!, undefined);

  const tests: DeviationsFile['tests'] = new Map();
  const warnings: string[] = [];
  for (const [was, placed] of file.tests) {
    const id = renames.has(was) ? renames.get(was) : was;
    const place = `${placed[0]!.path ?? name}:${placed[0]!.line}`;
    if (id === undefined) warnings.push(`${place}: the test that was ${was} is gone, and another has its ID.`);
    else if (!ids.has(id)) warnings.push(`${place}: there is no test ${id}.${didYouMean(id, ids)}`);
    if (id)
      tests.set(
        id,
        placed.map((each) => ({ ...each, listing: { ...each.listing, id } })),
      );
  }
  if (moved[0]) {
    const such = `such as ${moved[0][0]} to ${moved[0][1]}`;
    warnings.unshift(
      `${name}: ${plural(moved.length, 'listed test')} changed ID, ${such}. --update-deviations records that.`,
    );
  }
  if (file.version < formatVersion) {
    warnings.unshift(
      `${name} is in format ${file.version}, in which a test that becomes unsupported or a spec-error does not fail the run. ` +
        `--update-deviations migrates it to format ${formatVersion}.`,
    );
  }
  return { ...file, tests, renames, absent: [...tests.keys()].filter((id) => !ids.has(id)), warnings };
}

function areaOf(id: string): string {
  return id.split('/', 2).join('/');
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
