import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { followTests, type KnownTest, partsOf, type SpecTest } from '../../spec/index.js';
import type { Located } from '../apply-rules.js';
import type { Document } from '../context/types.js';
import type { Entry } from './baseline-file.js';
import { gistOf, placeDigest } from './identity.js';

export interface Comparison {
  fresh: Located[];
  known: Located[];
  /** How many of the baseline's messages are found no more. */
  fixed: number;
  /** The entries for files and rules that were not looked at. */
  unseen: Entry[];
}

/** A test that keeps its ID and its title is the same test, even when a new one has what it used to say. */
function follow(known: KnownTest[], tests: SpecTest[]): Map<string, SpecTest> {
  const nameOf = ({ id, fingerprint }: KnownTest): string => `${id} ${partsOf(fingerprint).title}`;
  const byName = new Map(tests.toReversed().map((test) => [nameOf(test), test]));
  const kept = new Map(
    known.flatMap((then) => (byName.has(nameOf(then)) ? [[then.id, byName.get(nameOf(then))!]] : [])),
  );
  const taken = new Set(kept.values());
  const others = followTests(
    known.filter(({ id }) => !kept.has(id)),
    tests.filter((test) => !taken.has(test)),
  );
  return new Map([...kept, ...others]);
}

/** Each place in the baseline excuses one finding, so a second of the same kind is fresh. */
export function compare(baseline: Entry[], findings: Located[], documents: Document[], disabled: string[]): Comparison {
  const read = new Set([...documents, ...findings.map(({ finding }) => finding)].map(({ file }) => file));
  const roots = [...new Set(documents.map(({ checkout }) => checkout.root))];
  const isGone = (file: string): boolean => !read.has(file) && !roots.some((root) => existsSync(resolve(root, file)));
  const seen = new Set(
    baseline.filter(({ file, rule }) => (read.has(file) || isGone(file)) && !disabled.includes(rule)),
  );

  const then = new Map([...seen].flatMap(({ testId: id, fingerprint }) => (id ? [[id, { id, fingerprint }]] : [])));
  const tests = documents.flatMap(({ spec }) => spec?.tests ?? []);
  const now = follow([...then.values()], tests);
  // What is outside the tests of a renamed file goes where those tests went.
  const moves = new Map(
    [...seen].flatMap(({ file, testId = '' }) => (now.has(testId) ? [[file, now.get(testId)!.file]] : [])),
  );

  const open = new Map<string, { entry: Entry; places: string[] }[]>();
  for (const entry of seen) {
    const key = `${entry.rule} ${gistOf(entry.message)}`;
    open.set(key, [...(open.get(key) ?? []), { entry, places: [...entry.places] }]);
  }
  const used = new Set<Entry>();
  const excuse = (located: Located, sameText: boolean): boolean => {
    const { finding, test } = located;
    return (open.get(`${finding.rule} ${gistOf(finding.message)}`) ?? []).some(({ entry, places }) => {
      const file = isGone(entry.file) ? (moves.get(entry.file) ?? (sameText && finding.file)) : entry.file;
      const sameOwner = entry.testId ? test && now.get(entry.testId) === test : !test && file === finding.file;
      const index = sameText ? places.indexOf(placeDigest(located)) : places.length - 1;
      if (!sameOwner || index < 0) return false;
      places.splice(index, 1);
      used.add(entry);
      return true;
    });
  };
  // Unchanged places are matched first, so that the one reported is the one that was added.
  const fresh = findings.filter((each) => !excuse(each, true)).filter((each) => !excuse(each, false));
  return {
    fresh,
    known: findings.filter((each) => !fresh.includes(each)),
    fixed: seen.size - used.size,
    unseen: baseline.filter((entry) => !seen.has(entry)),
  };
}

export function entriesOf(findings: Located[]): Entry[] {
  const entries = new Map<string, Entry>();
  for (const located of findings) {
    const { file, testId, rule, message } = located.finding;
    const key = JSON.stringify([file, testId, rule, gistOf(message)]);
    const entry = entries.get(key) ?? {
      file,
      testId,
      rule,
      message,
      places: [],
      fingerprint: located.test?.fingerprint,
    };
    entry.places.push(placeDigest(located));
    entries.set(key, entry);
  }
  return [...entries.values()];
}
