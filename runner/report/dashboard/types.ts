import type { Standing, TestResult } from '../../results/index.js';
import type { CellStatus, Clause, KnownTest, Notice, Reach } from '../model/types.js';

export type { CellStatus, Standing };

/** What the page reads as it loads. It is no public format. Tests and SDKs are referred to by index. */
export interface DashboardData {
  sdks: SdkData[];
  tests: TestData[];
  points: PointData[];
  hasCatalogue: boolean;
  reach: Reach[];
  notices: Notice[];
  suspects: { test: number; sameLine: boolean }[];
  /** Those that stop the most tests first. */
  causes: CauseData[];
  trends: Trend[];
}

export interface SdkData {
  id: string;
  label: string;
  revisions: string[];
  /** The tests that it ran, or that its audit expected. */
  total: number;
  /** Absent for a hand-translated suite. */
  run?: {
    counts: Record<Standing, number>;
    passedAsWritten: number;
    flaky: number;
    service: string;
    /** Where the SDK was found. */
    origin?: string;
    caveats: string[];
    startedAt?: string;
  };
  translated?: number;
}

export interface TestData extends KnownTest {
  /** One for each SDK. */
  statuses: CellStatus[];
  /** The SDKs on which it passed only on a retry. */
  flaky?: number[];
}

export interface PointData extends Omit<Clause, 'file'> {
  catalogued: boolean;
  /** Whether it counts in coverage figures. */
  live: boolean;
  tests: number[];
  /** One for each SDK; none when no test names the point. */
  cells: [status: CellStatus, count: number][];
}

export interface CauseData {
  sdk: number;
  title: string;
  /** Whether it is an entry of the deviations file. */
  listed: boolean;
  /** The clauses that it is charged to. */
  specPoints: string[];
  tests: number[];
  /** How many of the tests are of other clauses. */
  blocked: number;
}

export interface Trend {
  name: string;
  runs: TrendRun[];
}

export interface TrendRun {
  startedAt: string;
  version: string;
  revisions: string[];
  total: number;
  counts: Record<Standing, number>;
  service: string;
  caveats: string[];
}

/** The bulk of one SDK's verdict on one test. The page parses these only when a view needs them. */
export type Detail = Pick<
  TestResult,
  | 'assertions'
  | 'reason'
  | 'failure'
  | 'cases'
  | 'warnings'
  | 'trace'
  | 'deviation'
  | 'blockedBy'
  | 'adapted'
  | 'flaky'
  | 'staleErrata'
> & {
  errata?: string[];
  service?: string;
  rerun?: string;
};

/** The tests' Markdown, in the order of the tests. The page parses it only when a test is opened. */
export interface Sources {
  tests: (Source | null)[];
  corrections: Correction[];
}

export interface Source {
  line: number;
  text: string;
  /** Whether it is from the revision that ran. */
  current: boolean;
  corrections: number[];
}

export interface Correction {
  erratum: string;
  reason: string;
  hunks: Hunk[];
}

/** Each line starts with `+`, `-` or a space. */
export interface Hunk {
  file: string;
  line: number;
  lines: string[];
}
