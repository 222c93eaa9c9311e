import type { SdkOrigin } from '../sdk/index.js';
import type { Tier } from '../spec/index.js';

export const statuses = ['pass', 'fail', 'deviation', 'fixed', 'spec-error', 'unsupported', 'error'] as const;
export type Status = (typeof statuses)[number];

/** Where a test stopped, and why. */
export interface Failure {
  message: string;
  file: string;
  /** The line in the Markdown. */
  line: number;
  /** The 1-based columns of the part of the line at fault; `endColumn` is exclusive. */
  column?: number;
  endColumn?: number;
  expected?: string;
  actual?: string;
  /** The statement on one line. With `occurrence` it identifies the check, whatever its line number. */
  check?: string;
  /** Set from 2 upwards when earlier statements of the test read the same. */
  occurrence?: number;
  /** The failing line and the code just before it, as they ran. */
  excerpt?: { line: number; text: string }[];
  /** When the SDK crashed, the frames of its own stack, one on a line. */
  stack?: string;
}

export interface TraceEntry {
  /** Milliseconds since the test began. */
  at: number;
  /** `out` is from the SDK, `in` is to the SDK, `note` is anything else. */
  direction: 'out' | 'in' | 'note';
  summary: string;
  detail?: string;
}

export interface Warning {
  rule: string;
  message: string;
  file: string;
  line: number;
}

/** One protocol variant or table row of a test. */
export interface CaseResult {
  name: string;
  status: Status;
  assertions: number;
  reason?: string;
  failure?: Failure;
}

/** What stopped a test before it could say anything about its own clauses. */
export interface Blocker {
  /** The same text for every test that it stops. */
  cause: string;
  /** The clauses that it is charged to. */
  specPoints: string[];
}

/** The failure that a retry did not repeat. */
export interface Flake {
  reason: string;
  failure?: Failure;
}

/** What executing a test gives, before the deviations file is consulted. */
export interface Verdict {
  status: Status;
  assertions: number;
  reason?: string;
  failure?: Failure;
  cases?: CaseResult[];
  warnings?: Warning[];
  blockedBy?: Blocker;
  /** Kept for every test with `--trace`, otherwise for those that did not pass. */
  trace?: TraceEntry[];
}

export interface TestResult extends Verdict {
  id: string;
  title?: string;
  file: string;
  line: number;
  tier: Tier;
  specPoints: string[];
  errata: string[];
  /** For a listed failure, the heading of its entry in the deviations file. */
  deviation?: string;
  /** The workarounds, from the deviations file, that changed its set-up for this SDK. */
  adapted?: string[];
  /** The workarounds that the deviations file gives it, and that it does not need or may not have. */
  staleWorkarounds?: string[];
  /** It is `spec-error` or `unsupported`, and fails the run because no deviations file accepts that. */
  unlisted?: true;
  /** It passed only on a retry. */
  flaky?: Flake;
  /** The errata that were meant for this test and do not fit it. */
  staleErrata?: string[];
  durationMs?: number;
}

export interface Results {
  schemaVersion: 1;
  sdk: { name: string; version: string; origin?: SdkOrigin };
  /** False after an interruption; `tests` then holds those that finished. */
  complete: boolean;
  runner?: { version: string };
  /** ISO 8601. */
  startedAt?: string;
  durationMs?: number;
  /** `revision` is the checkout's git commit, or else a digest of its specs. */
  spec?: { sources: string[]; revision: string };
  filters?: {
    tiers: Tier[];
    grep: string | null;
    errata: boolean;
    errataDirs?: string[];
    points?: string[];
    lines?: string[];
    changed?: string;
    failed?: boolean;
  };
  /** What else it takes to repeat the run. Paths are relative to its working folder, and no source means the bundled specs. */
  options?: {
    sources: string[];
    adapter: string;
    sdk?: string;
    deviations?: string;
    errataDirs?: string[];
    strict?: boolean;
    timeout?: number;
  };
  /** Tests that failed an earlier run in the same folder, and that no run there has tried since. */
  notRerun?: { id: string; file: string }[];
  shard?: { index: number; count: number } | null;
  seed?: number;
  /** Which service answered the integration and proxy tiers. */
  service?: { kind: 'none' } | { kind: 'local' } | { kind: 'endpoint'; endpoint: string };
  /** How many tests the run selected. */
  planned?: number;
  /** Problems with the run as a whole, such as a deviations entry that names no test. */
  warnings?: string[];
  tests: TestResult[];
}
