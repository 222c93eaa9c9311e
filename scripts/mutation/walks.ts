import type { PreparedSdk } from '../../runner/sdk/index.js';
import { type Condition, recordWhenTrue } from './conditions.js';
import type { Apparatus, Mutant } from './experiment.js';

export interface Exploring {
  walks: number;
  /** The Test IDs of the findings that the SDK is known to have. */
  known: string[];
}

export interface Survey {
  /** The numbers of the walks that make each condition true. */
  reach: Map<number, number[]>;
  /** Findings that are no news: the listed ones, and any that the unmutated SDK gives. */
  known: Set<string>;
}

/** A condition that only guards a log line is true in every walk, and would cost them all. */
const mostWalksPerMutant = 100;

/** Takes each walk unmutated, and again as a control that records the conditions which hold. */
export async function survey(conditions: Condition[], apparatus: Apparatus): Promise<Survey> {
  const { copy, bench, exploring, progress } = apparatus;
  const reach = new Map(conditions.map(({ id }): [number, number[]] => [id, []]));
  const known = new Set(exploring?.known);
  if (!exploring) return { reach, known };

  progress(`Taking ${exploring.walks} walks on the unmutated bundle, and again as a control`);
  const finished: number[] = [];
  const original = copy.with(copy.original);
  for (let walk = 0; walk < exploring.walks; walk++) {
    const { status, found = [] } = await bench.walk(original, walk);
    if (status === 'pass') finished.push(walk);
    for (const id of found) known.add(id);
  }
  const recording = copy.with(recordWhenTrue(copy.original, conditions));
  for (const walk of finished) {
    const { status, held, found = [] } = await bench.walk(recording, walk);
    if (status !== 'pass' || found.some((id) => !known.has(id))) {
      throw new Error(`The control run caught something: walk ${walk + 1} went otherwise the second time.`);
    }
    for (const id of held) reach.get(id)!.push(walk);
  }
  return { reach, known };
}

/** The first thing that would fail `uts explore` with its baseline. */
export async function firstNews(
  sdk: PreparedSdk,
  walks: number[],
  known: Set<string>,
  { bench }: Apparatus,
): Promise<Mutant['caughtBy']> {
  for (const walk of walks.slice(0, mostWalksPerMutant)) {
    const { status, found = [] } = await bench.walk(sdk, walk);
    const news = found.find((id) => !known.has(id));
    if (news) return { suite: 'explore', test: news, status: 'fail' };
    if (status !== 'pass') return { suite: 'explore', test: `walk ${walk + 1}`, status };
  }
  return undefined;
}
