import type { Verdict } from '../../results/index.js';
import type { Sdk } from '../../sdk/index.js';
import { Random } from '../../support/index.js';
import { testSeed } from '../workers/plan.js';
import { type Attempt, shrink } from './found/shrink.js';
import { type FoundTest, writeTest } from './found/write-test.js';
import { type Breach, Checker } from './invariants/checker.js';
import type { Invariant } from './invariants/types.js';
import { type Example, Tally } from './tally.js';
import { Generator } from './walk/generate.js';
import { Lacking } from './walk/stage.js';
import type { Walk } from './walk/walk.js';
import { Walker } from './walk/walker.js';

/** A finding's test, and what `uts run` makes of it. */
export interface Shrunk extends FoundTest {
  walk: Walk;
  /** It fails, and at its assertions. */
  replays: boolean;
  /** Absent if there was no time to shrink it. */
  verdict?: Verdict;
}

interface Reproduced {
  walk: Walk;
  earlier: string[];
  test?: FoundTest;
}

const offCourse = ({ test }: Breach): boolean => !test.term.detail;

/** Walks and shrinks, in the process that has loaded the SDK. */
export class Explorer {
  readonly #checker: Checker;

  constructor(
    private readonly sdk: Sdk,
    invariants: Invariant[],
    /** Awaited before every walk. */
    private readonly pulse: () => unknown = () => {},
  ) {
    this.#checker = new Checker(invariants);
  }

  /** Takes the walks of these numbers. Each depends on the seed and its number alone. */
  async walks(runSeed: number, from: number, to: number): Promise<Tally> {
    const tally = new Tally();
    this.#checker.checks.clear();
    this.#checker.lacks.clear();
    for (let number = from; number < to; number++) {
      await this.pulse();
      const seed = testSeed(runSeed, `walk ${number}`);
      const generator = new Generator(new Random(seed));
      const { setup } = generator;
      const met = new Set<string>();
      let detours = 0;
      try {
        const walker: Walker = new Walker(this.sdk, seed, setup, this.#checker, (breach) => {
          const { id, rule, cause } = breach;
          const example = { number, seed, detours, walk: { setup, steps: [...walker.taken] } };
          if (!met.has(id))
            tally.addFinding({ id, invariant: rule.invariant.id, cause, walks: 1, examples: [example] });
          met.add(id);
          if (offCourse(breach)) detours++;
        });
        await walker.walk((scene) => generator.next(scene));
        tally.walks++;
      } catch (error) {
        if (error instanceof Lacking) tally.refuse(error.message);
        else tally.addError(number, (error as Error).stack ?? String(error));
      }
    }
    tally.checks = Object.fromEntries(this.#checker.checks);
    tally.lacks = [...this.#checker.lacks];
    return tally;
  }

  /** The example as it was found, for when there is no time to shrink it. */
  async asFound(id: string, { walk, seed }: Example): Promise<Shrunk | undefined> {
    const { test } = (await this.#reproduce(id, walk, seed, true)) ?? {};
    return test && { ...test, walk, replays: false };
  }

  /** Shrinks the examples in turn, until one gives a test that `uts run` fails at its assertions. */
  async shrink(id: string, examples: Example[]): Promise<Shrunk | undefined> {
    // The first is the one that `uts run` gives this test. The other keeps luck with jitter out of it.
    const seeds = [testSeed(1, id), testSeed(2, id)];
    let best: Shrunk | undefined;
    // The walk's own seed comes last: a test that needs it is of use only to read.
    for (const each of [seeds, seeds.slice(0, 1), undefined]) {
      for (const example of examples) {
        const used = each ?? [example.seed];
        // A long walk seldom survives other jitter, where its short form may.
        const attempt = this.#attempt(id, used, example.detours);
        const start =
          (await attempt(example.walk)) ??
          (await attempt(await shrink(example.walk, this.#keeping(id, [example.seed], example.detours))));
        if (!start) continue;
        const walk = await shrink(start.walk, this.#keeping(id, used, start.earlier.length));
        const { test } = (await this.#reproduce(id, walk, used[0]!, true)) ?? {};
        if (!test) continue;
        const verdict = await this.#replay(test.text, seeds[0]!);
        const replays = verdict.status === 'fail' && (test.anywhere || (verdict.failure?.line ?? 0) >= test.line);
        if (replays) return { ...test, walk, replays, verdict };
        best ??= { ...test, walk, replays, verdict };
      }
    }
    return best;
  }

  /** Whether a walk shows the finding under every one of the seeds, by way of no more than `detours` other faults. */
  #attempt(id: string, seeds: number[], detours: number): (walk: Walk) => Promise<Reproduced | undefined> {
    return async (walk) => {
      await this.pulse();
      let first: Reproduced | undefined;
      for (const seed of seeds) {
        const found = await this.#reproduce(id, walk, seed, false);
        if (!found || found.earlier.length > detours) return undefined;
        first ??= found;
      }
      return first;
    };
  }

  /** Shrinking never brings back a detour that it has got rid of. */
  #keeping(id: string, seeds: number[], detours: number): Attempt {
    return async (walk) => {
      const found = await this.#attempt(id, seeds, detours)(walk);
      detours = found?.earlier.length ?? detours;
      return found?.walk;
    };
  }

  async #reproduce(id: string, { setup, steps }: Walk, seed: number, write: boolean): Promise<Reproduced | undefined> {
    const passed: { id: string; moment: number }[] = [];
    let found: Reproduced | undefined;
    try {
      const walker: Walker = new Walker(this.sdk, seed, setup, this.#checker, (breach, passages) => {
        if (found) return;
        if (breach.id !== id)
          return void (offCourse(breach) && passed.push({ id: breach.rule.invariant.id, moment: passages.length }));
        const earlier = passed.filter(({ moment }) => moment < passages.length).map((each) => each.id);
        found = {
          walk: { setup, steps: [...walker.taken] },
          earlier,
          test: write ? writeTest(breach, passages, earlier) : undefined,
        };
        walker.over = true;
      });
      const left = [...steps];
      await walker.walk(() => left.shift());
    } catch (error) {
      // A changed walk may meet a fault of another kind, which is not the one being shrunk.
      if (write) throw error;
    }
    return found;
  }

  async #replay(text: string, seed: number): Promise<Verdict> {
    const [{ readDocument }, { executeTest }] = await Promise.all([
      import('../../spec/markdown/read-document.js'),
      import('../../translate/execute-test.js'),
    ]);
    const file = { ...readDocument(text, 'found.md'), file: 'found.md', root: '.', helpers: [] };
    return executeTest(file, file.tests[0]!, this.sdk, { seed, trace: false });
  }
}
