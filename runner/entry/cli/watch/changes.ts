import { setTimeout as sleep } from 'node:timers/promises';
import { changedPaths, takeSnapshot, type Snapshot, type Target } from './snapshot.js';

const pollMs = 250;
/** Looking at a large tree takes no more than this share of the time. */
const busyShare = 0.05;

/** Follows a set of files, and misses no edit, even one made while the tests run. */
export class Changes {
  #targets: Target[] = [];
  #except = '';
  #seen: Snapshot = new Map();

  /** From now on follows `targets`. A file that is new to it counts as changed if it was written after `since`. */
  follow(targets: Target[], except: string, since: number): void {
    const followed = this.#look();
    this.#targets = targets;
    this.#except = except;
    const now = this.#look();
    const known = [...this.#seen].filter(([path]) => now.has(path) || !followed.has(path));
    const settled = [...now].filter(([, { changedAt }]) => changedAt < since);
    this.#seen = new Map([...settled, ...known]);
  }

  /** The paths that have changed since the last call. */
  take(): string[] {
    const now = this.#look();
    const changed = changedPaths(this.#seen, now);
    this.#seen = now;
    return changed;
  }

  #look(): Snapshot {
    return takeSnapshot(this.#targets, this.#except);
  }
}

/** The changes in each set, once there are some and they have paused: a build writes many files. Empty on abort. */
export async function nextChanges(sets: Changes[], signal: AbortSignal): Promise<string[][]> {
  const gathered = sets.map((): string[] => []);
  while (!signal.aborted) {
    const start = performance.now();
    const fresh = sets.flatMap((set, index) => {
      const paths = set.take();
      gathered[index] = gathered[index]!.concat(paths);
      return paths;
    });
    if (fresh.length === 0 && gathered.flat().length > 0) return gathered;
    await sleep(Math.max(pollMs, (performance.now() - start) / busyShare), undefined, { signal }).catch(() => {});
  }
  return [];
}
