import type { Tier } from '../../spec/index.js';

/** A line of the hand-translated suite; `file` is relative to its folder. */
export interface Place {
  file: string;
  line: number;
}

export interface AuditedTest {
  id: string;
  title: string;
  file: string;
  line: number;
  tier: Tier;
  specPoints: string[];
  /** Where the suite claims this test. Empty when it is missing. */
  places: Place[];
}

/** What `uts audit --format json` prints. It says which tests are translated, and nothing of whether they pass. */
export interface Audit {
  schemaVersion: 1;
  kind: 'audit';
  sdk: { name: string };
  spec: { sources: string[]; revision: string };
  tests: AuditedTest[];
  /** Test IDs that the suite does not claim. */
  missing: string[];
  /** IDs that the suite claims and no spec has. */
  unknown: { id: string; places: Place[]; suggestion?: string }[];
  /** IDs that the suite claims more than once. */
  duplicated: { id: string; places: Place[] }[];
  /** IDs of tests that are in the checkout, but not in the sources audited. */
  outside: string[];
}
