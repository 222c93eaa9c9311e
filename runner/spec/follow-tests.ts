import { partsOf, similarity } from './fingerprint.js';

/** A test as it once was. The fingerprint may be whole, only its digest, or missing. */
export interface KnownTest {
  id: string;
  fingerprint?: string;
}

type Marks<T = unknown> = Record<'id' | 'stem' | 'slug' | 'digest' | 'title' | 'sketch', string> & { test: T };

const alike = 0.5;
const clearLead = 0.1;

function marksOf<T extends KnownTest>(test: T): Marks<T> {
  const stem = test.id.replace(/-\d+$/, '');
  return { test, id: test.id, stem, slug: stem.slice(stem.lastIndexOf('/') + 1), ...partsOf(test.fingerprint) };
}

/** How well `now` fits as the later form of `then`. Zero if it cannot be that. */
function score(then: Marks, now: Marks): number {
  const same = (mark: Exclude<keyof Marks, 'test'>): number => Number(then[mark] !== '' && then[mark] === now[mark]);
  const names = 0.3 * same('title') + 0.15 * (same('id') + same('stem') + same('slug'));
  if (same('digest')) return 2 + names;
  // Siblings share most of their text, so changed content is followed only under a name that it kept.
  const shared = then.sketch && now.sketch ? similarity(then.sketch, now.sketch) : undefined;
  const plausible = shared === undefined ? same('slug') : names > 0 && (shared >= alike || same('stem'));
  return plausible ? (shared ?? 0) + names : 0;
}

/**
 * The test that each known one has become, by its known ID. Content outranks names, so IDs may be swapped.
 * A test that is gone, or that could be either of two, has no entry. Give all the tests there are, on both sides.
 */
export function followTests<T extends KnownTest>(known: readonly KnownTest[], tests: readonly T[]): Map<string, T> {
  const followed = new Map<string, T>();
  const [olds, news] = [new Set(known.map(marksOf)), new Set(tests.map(marksOf))];
  const pair = (then: Marks<KnownTest>, now: Marks<T>): void => {
    followed.set(then.id, now.test);
    olds.delete(then);
    news.delete(now);
  };
  const pairSameIds = (fits: (then: Marks, now: Marks) => boolean): void => {
    const byId = new Map([...news].toReversed().map((now) => [now.id, now]));
    for (const then of olds) {
      const now = byId.get(then.id);
      if (now && news.has(now) && fits(then, now)) pair(then, now);
    }
  };

  pairSameIds((then, now) => !then.digest || then.digest === now.digest);
  for (let left = Infinity; olds.size < left;) {
    left = olds.size;
    for (const [then, now] of mutualBest(olds, news)) pair(then, now);
  }
  pairSameIds(() => true);
  return followed;
}

function mutualBest<A extends Marks, B extends Marks>(olds: Set<A>, news: Set<B>): [A, B][] {
  const keysOf = ({ digest, title, slug }: Marks): string[] => [digest, title, slug].filter(Boolean);
  const index = new Map<string, B[]>();
  for (const now of news) for (const key of keysOf(now)) index.set(key, [...(index.get(key) ?? []), now]);

  const scores = new Map<Marks, number[]>();
  const pairs = [...olds].flatMap((then) =>
    [...new Set(keysOf(then).flatMap((key) => index.get(key) ?? []))].map((now) => {
      const value = score(then, now);
      for (const side of [then, now]) scores.set(side, [...(scores.get(side) ?? []), value]);
      return { then, now, value };
    }),
  );
  const leads = (side: Marks, value: number): boolean =>
    scores.get(side)?.filter((other) => other > value - clearLead).length === 1;
  return pairs
    .filter(({ then, now, value }) => value > 0 && leads(then, value) && leads(now, value))
    .map(({ then, now }) => [then, now]);
}
