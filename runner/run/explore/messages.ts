import type { PreparedSdk } from '../../sdk/index.js';
import type { Invariant } from './invariants/types.js';
import type { Example } from './tally.js';

export type Errand =
  | { type: 'load'; prepared: PreparedSdk; timeoutMs: number; invariants: Invariant[] }
  | { type: 'walks'; seed: number; from: number; to: number }
  | { type: 'shrink'; id: string; examples: Example[] }
  | { type: 'as-found'; id: string; example: Example };

export type ToExplorer = Errand | { type: 'close' };

/** `busy` says that a long errand is still getting on. */
export type FromExplorer = { type: 'done'; result: unknown } | { type: 'failed'; message: string } | { type: 'busy' };
