import type { Verdict } from '../results/index.js';

const mostAttempts = 200;

/**
 * Which branch each EITHER takes in one attempt at a test. A branch that fails may have used the SDK, so the next is
 * tried in a new attempt from the start, where nothing of the first is left.
 */
export class Branches {
  /** The branch of each EITHER that this attempt has reached, in order. */
  readonly #taken: number[] = [];
  /** What the next attempt takes, once a branch that has a successor has failed. */
  next: number[] | undefined;
  /** Whether some EITHER failed in its last branch. */
  exhausted = false;

  constructor(private readonly planned: number[] = []) {}

  /** Gives the branch to take, and the function to call if it fails. */
  choose(count: number): [branch: number, failed: () => void] {
    const place = this.#taken.length;
    const branch = Math.min(this.planned[place] ?? 0, count - 1);
    this.#taken.push(branch);
    const failed = (): void => {
      if (branch + 1 < count) this.next ??= [...this.#taken.slice(0, place), branch + 1];
      else this.exhausted = true;
    };
    return [branch, failed];
  }
}

/** The verdict of the first attempt in which every EITHER holds, or else of the last. */
export async function tryingBranches(
  attempt: (branches: Branches, round: number) => Promise<Verdict>,
): Promise<Verdict> {
  let undecided: Verdict | undefined;
  let branches = new Branches();
  for (let round = 0; round < mostAttempts; round++) {
    const verdict = await attempt(branches, round);
    if (verdict.status !== 'fail' && verdict.status !== 'unsupported') return verdict;
    if (!branches.next) {
      if (!branches.exhausted || verdict.status !== 'fail') return verdict;
      return undecided ?? { ...verdict, reason: `no branch of EITHER holds; in the last, ${verdict.reason}` };
    }
    if (verdict.status === 'unsupported') undecided ??= verdict;
    branches = new Branches(branches.next);
  }
  return { status: 'spec-error', assertions: 0, reason: `the test's EITHERs need more than ${mostAttempts} attempts` };
}
