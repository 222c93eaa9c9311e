import type { TestResult } from '../../results/index.js';
import type { CellStatus, Clause, Counts, KnownTest, Notice, Reach } from '../model/types.js';

export type { CellStatus, Counts };

/** What the page reads as it loads. It is no public format. Tests and SDKs are referred to by index. */
export interface DashboardData {
  sdks: SdkData[];
  tests: TestData[];
  points: PointData[];
  hasCatalogue: boolean;
  reach: Reach[];
  notices: Notice[];
  suspects: { test: number; sameLine: boolean }[];
  trends: Trend[];
}

export interface SdkData {
  id: string;
  label: string;
  revisions: string[];
  /** The tests that it ran, or that its audit expected. */
  total: number;
  /** Absent for a hand-translated suite. */
  run?: { counts: Counts; passedAsWritten: number; service: string; caveats: string[]; startedAt?: string };
  translated?: number;
}

export interface TestData extends KnownTest {
  /** One for each SDK. */
  statuses: CellStatus[];
}

export interface PointData extends Omit<Clause, 'file'> {
  catalogued: boolean;
  /** Whether it counts in coverage figures. */
  live: boolean;
  tests: number[];
  /** One for each SDK; none when no test names the point. */
  cells: [status: CellStatus, count: number][];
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
  counts: Counts;
  service: string;
  caveats: string[];
}

/** The bulk of one SDK's verdict on one test. The page parses these only when a view needs them. */
export type Detail = Pick<
  TestResult,
  'assertions' | 'reason' | 'failure' | 'cases' | 'warnings' | 'trace' | 'deviation'
> & {
  errata?: string[];
  service?: string;
  rerun?: string;
};
