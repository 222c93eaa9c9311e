import type { Verdict } from '../../results/index.js';
import type { Sdk } from '../../sdk/index.js';
import { Random } from '../../support/index.js';
import { testSeed } from '../workers/plan.js';
import { shrink } from './found/shrink.js';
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
    const [seed, otherSeed] = [testSeed(1, id), testSeed(2, id)];
    let best: Shrunk | undefined;
    for (const example of examples) {
      const attempt = (seeds: number[], most: number) => async (walk: Walk) => {
        await this.pulse();
        let kept: Walk | undefined;
        for (const each of seeds) {
          const found = await this.#reproduce(id, walk, each, false);
          if (!found || found.earlier.length > most) return undefined;
          kept ??= found.walk;
        }
        return kept;
      };
      let walk = await shrink(example.walk, attempt([example.seed], example.detours));
      const steady = await attempt([seed, otherSeed], example.detours)(walk);
      const lucky = steady ? undefined : await attempt([seed], example.detours)(walk);
      if (steady ?? lucky) walk = await shrink(walk, attempt(steady ? [seed, otherSeed] : [seed], example.detours));
      const { test } = (await this.#reproduce(id, walk, (steady ?? lucky) ? seed : example.seed, true)) ?? {};
      if (!test) continue;
      const verdict = await this.#replay(test.text, seed);
      const replays =
        verdict.status === 'fail' && (id.includes('-crashed-') || (verdict.failure?.line ?? 0) >= test.line);
      const shrunk = { ...test, walk, replays, verdict };
      if (replays && steady) return shrunk;
      if (!best || (replays && !best.replays)) best = shrunk;
    }
    return best;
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
