import type { Job } from '../../runner/run/workers/plan.js';
import type { Status } from '../../runner/results/types.js';
import type { PreparedSdk } from '../../runner/sdk/index.js';
import type { Bench } from './bench.js';
import { forceFalse, recordWhenTrue, type Condition } from './conditions.js';
import type { Journal } from './journal.js';
import type { SdkCopy } from './sdk-copy.js';
import { type Exploring, firstNews, survey } from './walks.js';

export interface Trial extends Job {
  suite: 'upstream' | 'bundled';
}

export interface Mutant {
  condition: Condition;
  /** How many of the passing tests make the condition true. */
  reachedBy: number;
  /** How many of the walks do. */
  walkedBy: number;
  /** Absent for a survivor. */
  caughtBy?: { suite: Trial['suite'] | 'explore'; test: string; status: Status };
}

export interface Findings {
  /** The tests that pass without a mutation. */
  passing: Trial[];
  mutants: Mutant[];
}

export interface Apparatus {
  copy: Pick<SdkCopy, 'original' | 'with'>;
  bench: Pick<Bench, 'run' | 'walk'>;
  /** Without it, no walk is taken. */
  exploring?: Exploring;
  journal?: Pick<Journal, 'find' | 'add'>;
  progress(message: string): void;
}

/** Upstream's tests go first, then the bundled ones, then the walks, so that one pass gives all three scores. */
export async function experiment(conditions: Condition[], trials: Trial[], apparatus: Apparatus): Promise<Findings> {
  const ordered = (['upstream', 'bundled'] as const).flatMap((name) => trials.filter(({ suite }) => suite === name));
  apparatus.progress(`Running ${ordered.length} tests on the unmutated bundle`);
  const passing = await passingUnmutated(ordered, apparatus);
  apparatus.progress(`Control: running the ${passing.length} that pass again, and recording the conditions that hold`);
  const reach = await control(conditions, passing, apparatus);
  const surveyed = await survey(conditions, apparatus);

  async function attempt(condition: Condition): Promise<Mutant> {
    const [tests, walks] = [reach.get(condition.id)!, surveyed.reach.get(condition.id)!];
    const mutant = { condition, reachedBy: tests.length, walkedBy: walks.length };
    if (tests.length + walks.length === 0) return mutant;
    const sdk = apparatus.copy.with(forceFalse(apparatus.copy.original, condition));
    const caughtBy =
      (await firstCatch(sdk, tests, apparatus)) ?? (await firstNews(sdk, walks, surveyed.known, apparatus));
    return { ...mutant, caughtBy };
  }

  const mutants: Mutant[] = [];
  for (const condition of conditions) {
    const mutant = apparatus.journal?.find(condition) ?? (await attempt(condition));
    apparatus.journal?.add(mutant);
    mutants.push(mutant);
    const fate = mutant.caughtBy ? `caught by ${mutant.caughtBy.test}` : `survived ${mutant.reachedBy} tests`;
    apparatus.progress(`[${mutants.length}/${conditions.length}] line ${condition.line}: ${fate}`);
  }
  return { passing, mutants };
}

export async function passingUnmutated(trials: Trial[], { copy, bench }: Apparatus): Promise<Trial[]> {
  const sdk = copy.with(copy.original);
  const passing: Trial[] = [];
  for (const trial of trials) if ((await bench.run(sdk, trial)).status === 'pass') passing.push(trial);
  return passing;
}

/** Gives the tests that make each condition true. Runs are deterministic, so its mutant can affect no others. */
async function control(
  conditions: Condition[],
  passing: Trial[],
  { copy, bench }: Apparatus,
): Promise<Map<number, Trial[]>> {
  const sdk = copy.with(recordWhenTrue(copy.original, conditions));
  const reach = new Map(conditions.map(({ id }): [number, Trial[]] => [id, []]));
  for (const trial of passing) {
    const { status, held } = await bench.run(sdk, trial);
    if (status !== 'pass') {
      throw new Error(`The control run caught something: ${trial.test.id} passed, then gave ${status} unmutated.`);
    }
    for (const id of held) reach.get(id)!.push(trial);
  }
  return reach;
}

async function firstCatch(sdk: PreparedSdk, candidates: Trial[], { bench }: Apparatus): Promise<Mutant['caughtBy']> {
  for (const trial of candidates) {
    const { status } = await bench.run(sdk, trial);
    if (status !== 'pass') return { suite: trial.suite, test: trial.test.id, status };
  }
  return undefined;
}
