import { getHeapStatistics } from 'node:v8';
import { limits, type Timings } from '../limits.js';
import { Allowance } from './allowance.js';
import { Outboxes } from './outbox.js';
import { Pool } from './retained.js';

/** The memory cap, in fixed shares, so that no kind of use can starve another. */
export interface Memory {
  /** Message and presence history, and the backlog for clients that resume. */
  history: Pool;
  /** What tells a repeat from news: idempotent ids, acknowledgements and nonces. */
  receipts: Pool;
  state: Allowance;
  outboxes: Outboxes;
}

export function divideMemory(timings: Timings, cap = defaultCap()): Memory {
  return {
    history: new Pool(cap / 2),
    receipts: new Pool(cap / 8),
    state: new Allowance(cap / 4),
    outboxes: new Outboxes(cap / 8, timings.stalledReader),
  };
}

function defaultCap(): number {
  return Math.min(limits.memory, getHeapStatistics().heap_size_limit / 3);
}
