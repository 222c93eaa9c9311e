import type { Cause, Results, Standing, Status, TestResult } from '../../results/index.js';

export type Counts = Record<Status, number>;

/** A test's verdict, with the results file that it came from. */
export interface Outcome {
  test: TestResult;
  part: Results;
}

/** One run of one SDK: a results file, or several that together make up the run. */
export interface Run {
  name: string;
  version: string;
  parts: Results[];
  /** By Test ID, in the order of the specs. */
  outcomes: Map<string, Outcome>;
  counts: Counts;
  /** The same tests, with adapted passes and blocked failures counted apart from their status. */
  standings: Record<Standing, number>;
  /** What stopped the blocked tests. */
  causes: Cause[];
  /** Each as `I/N`. */
  missingShards: string[];
  /** The parts that stopped before their last test. */
  interrupted: Results[];
  /** Test IDs that have more than one status. The worse one stands. */
  conflicts: string[];
  revisions: string[];
  /** When its first part began. */
  startedAt?: string;
}

/** A test of the specs, apart from any verdict. */
export type KnownTest = Pick<TestResult, 'id' | 'title' | 'file' | 'line' | 'tier' | 'specPoints'>;

/** A hand-translated suite, of which only the Test IDs are known. */
export interface TranslatedSuite {
  name: string;
  spec: { sources: string[]; revision: string };
  translated: Set<string>;
  /** Every test that the audit expected, translated or not. */
  tests: KnownTest[];
}

/** An SDK as the reports show it. `label` is unique, and `slug` is unique and safe as a file name. */
export type Column = { label: string; slug: string } & (
  { kind: 'run'; run: Run } | { kind: 'translated'; suite: TranslatedSuite }
);
export type RunColumn = Extract<Column, { kind: 'run' }>;

/** What the reports need to know of a clause in a features spec. */
export interface Clause {
  id: string;
  /** The name of its features spec. */
  file?: string;
  area: string;
  text: string;
  parent?: string;
  retired: boolean;
  optional: boolean;
  successors: string[];
}

export type CellStatus = Standing | 'partial' | 'not-run' | 'translated' | 'untranslated';

/** How one SDK stands on one spec point, over all the tests that name the point. */
export interface Cell {
  status: CellStatus;
  /** With no workaround. */
  passed: number;
  /** The tests that passed with a workaround, if any. */
  adapted?: number;
  /** The tests that a cause outside this point stopped, if any. */
  blocked?: number;
  /** The tests of other points that stopped for a cause that is charged to this one, if any. */
  blocks?: number;
  /** Set for a hand-translated suite. */
  translated?: number;
}

export interface Point extends Clause {
  /** False when no features spec that was read has this point. */
  catalogued: boolean;
  tests: KnownTest[];
  /** One for each column; none when no test names the point. */
  cells: Cell[];
}

/** How many of the live points of one features spec some test names. */
export interface Reach {
  file: string;
  live: number;
  tested: number;
}

export interface Notice {
  kind:
    | 'missing-shards'
    | 'interrupted'
    | 'mixed-revisions'
    | 'conflict'
    | 'filtered'
    | 'flaky'
    | 'no-errata'
    | 'earlier-runs'
    | 'service'
    | 'translated'
    | 'no-catalogue';
  /** A warning means that the figures are not those of one whole run. */
  level: 'warning' | 'note';
  /** The label of the SDK that it concerns, if it concerns only one. */
  sdk?: string;
  message: string;
}

/** Everything that the report formats draw on. */
export interface Report {
  columns: Column[];
  /** Every run given, oldest first, also those that a newer one has replaced. */
  history: Run[];
  tests: KnownTest[];
  points: Point[];
  hasCatalogue: boolean;
  notices: Notice[];
}
