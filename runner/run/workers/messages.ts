import type { Lack, PreparedSdk } from '../../sdk/index.js';
import type { TestResult, Verdict, Workaround } from '../../results/index.js';
import type { ServiceAddress } from '../../network/index.js';
import type { CodeBlock, SpecFile } from '../../spec/index.js';

/** All that a worker needs to run tests. */
export interface WorkerSetup {
  prepared: PreparedSdk;
  /** The real-time limit on a test, or 0 for none. */
  timeoutMs: number;
  trace: boolean;
  /** Run tests as they arrive, rather than one after another. */
  concurrent: boolean;
  service?: ServiceAddress;
}

/** Files and helper blocks cross once. After that they go by their place in the order of arrival. */
export interface Batch {
  helpers: CodeBlock[];
  files: (Omit<SpecFile, 'helpers'> & { helpers: number[] })[];
  tests: { ticket: number; file: number; test: number; seed: number; workarounds?: Workaround[] }[];
}

/** `lack` is what the SDK lacks, when that is why the test failed. */
export type WorkerVerdict = Verdict &
  Pick<TestResult, 'adapted' | 'staleWorkarounds'> & { lack?: Lack; unusedErrata?: string[] };

export type TimedVerdict = WorkerVerdict & { durationMs: number };

export type ToWorker =
  { type: 'load'; setup: WorkerSetup } | { type: 'batch'; batch: Batch } | { type: 'ping' } | { type: 'close' };

export type FromWorker =
  | { type: 'ready' }
  | { type: 'cannot-load'; message: string }
  | { type: 'verdict'; ticket: number; verdict: TimedVerdict }
  | { type: 'pong' };
