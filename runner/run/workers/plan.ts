import type { Workaround } from '../../results/index.js';
import type { SpecFile, SpecTest, Tier } from '../../spec/index.js';

export interface Job {
  file: SpecFile;
  test: SpecTest;
  seed: number;
  /** From the deviations file. */
  workarounds?: Workaround[];
  /** The names of those that it gives this test, and that this test may not have. */
  refused?: string[];
}

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export interface Selection {
  tiers: readonly Tier[];
  /** By default every test of those tiers. */
  only?: ReadonlySet<SpecTest>;
  shard: Shard | undefined;
  seed: number;
}

/** The tests that a run selects, in the order of the specs. */
export function plan(files: SpecFile[], { tiers, only, shard, seed }: Selection): Job[] {
  const jobs = files.flatMap((file) =>
    file.tests
      .filter((test) => tiers.includes(test.tier) && (only?.has(test) ?? true))
      .map((test) => ({ file, test, seed: testSeed(seed, test.id) })),
  );
  return shard ? dealShard(jobs, shard) : jobs;
}

/** Test IDs are sorted and dealt in turn, so shards are even, and depend on no machine, path or order of sources. */
function dealShard(jobs: Job[], { index, count }: Shard): Job[] {
  const ids = [...new Set(jobs.map(({ test }) => test.id))].sort();
  const dealt = new Set(ids.filter((_, place) => place % count === index - 1));
  return jobs.filter(({ test }) => dealt.has(test.id));
}

/** 32 bits, by FNV-1a, from the run's seed and the Test ID alone: neither its worker nor its neighbours matter. */
export function testSeed(runSeed: number, id: string): number {
  let hash = 0x811c9dc5;
  for (const byte of Buffer.from(`${runSeed}:${id}`)) hash = Math.imul(hash ^ byte, 0x01000193);
  return hash >>> 0;
}
