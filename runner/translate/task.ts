import type { Future } from './values/future.js';

/** What a running spec can wait for. It is resumed with false when the wait could not be met. */
export type Wait =
  /** Until nothing is left to run, or `enough` holds; true in the second case. The clock stands still. */
  | { kind: 'settle'; enough?: () => boolean; deliveries?: boolean }
  /** Until time has passed and something may have changed. */
  | { kind: 'pass'; deadline: number }
  | { kind: 'advance'; ms: number }
  | { kind: 'future'; future: Future; timeoutMs: number };

/** A piece of a spec being run. It goes on synchronously until it has to wait. */
export type Task<Result> = Generator<Wait, Result, boolean>;

export function isTask<Result>(value: Result | Task<Result>): value is Task<Result> {
  return (value as Task<Result> | null | undefined)?.[Symbol.toStringTag as never] === 'Generator';
}
