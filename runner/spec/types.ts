import type { Vocabulary } from './vocabulary/declarations.js';

export const tiers = ['unit', 'integration', 'proxy'] as const;
export type Tier = (typeof tiers)[number];

/** One fenced block of pseudocode. */
export interface CodeBlock {
  /** The Markdown file, relative to the root of its checkout, with forward slashes. */
  file: string;
  /** The Markdown line of the block's first line of code. */
  line: number;
  text: string;
  /** The nearest heading above the block, such as `Setup`. */
  heading: string;
  /** The Markdown line of each line of `text`. Set when an erratum added or removed lines. */
  lineMap?: number[];
}

/** A Markdown table inside a test. Cells keep their inline Markdown, backticks included. */
export interface SpecTable {
  line: number;
  heading: string;
  columns: string[];
  rows: { line: number; cells: string[] }[];
}

export interface SpecTest {
  id: string;
  title: string;
  file: string;
  /** The line of the Test ID. */
  line: number;
  /** The last line of the test that has any content. */
  endLine?: number;
  /** Changes when the test's words or code do, but not with its layout. An erratum can pin it. */
  digest?: string;
  /** What `followTests` knows the test by, as written, when its ID, file or text has changed. */
  fingerprint?: string;
  tier: Tier;
  /** From the Test ID and the test's requirement table, never from the file's header. */
  specPoints: string[];
  blocks: CodeBlock[];
  tables: SpecTable[];
  /** Names of the errata that changed this test. */
  errata: string[];
  /** What each of those errata did, in order. */
  corrections?: Correction[];
  /** For those that edit or supply helpers, the names of the definitions. They count only if the test runs one. */
  helperErrata?: Record<string, string[]>;
  /** The errata that were meant for this test and no longer fit it. */
  staleErrata?: { name: string; message: string }[];
  /** Why the test is a `spec-error` before any of it runs: an erratum says so, or its Markdown is broken. */
  refusal?: Refusal;
  /** Set when the test only points at other tests and an erratum follows the pointer. Each part runs as a case. */
  parts?: TestPart[];
}

export interface Correction {
  erratum: string;
  reason: string;
  /** The whole text of each block or table cell that changed. `before` is empty for supplied code. */
  edits: { file: string; line: number; before: string; after: string }[];
}

export interface Refusal {
  reason: string;
  line: number;
  /** The label of its Test ID is misspelt, which fails a run even with no deviations file. */
  misspelt?: true;
}

/** Another test's pseudocode, with its own errata and the pointing erratum's substitutions applied. */
export interface TestPart {
  /** The other test's ID. */
  name: string;
  blocks: CodeBlock[];
  tables: SpecTable[];
  /** The file-level pseudocode of the other test's file. */
  shared: CodeBlock[];
}

/** A section that has a test's steps but no Test ID. It does not run. */
export interface UnnamedTest {
  title: string;
  line: number;
  blocks: CodeBlock[];
}

export interface SpecFile {
  file: string;
  /** Absolute path of the checkout. A spec can read no file outside it, bar those of `fixtures`. */
  root: string;
  /** The checkout that supplies ably-common's fixtures: this one if it has them, else the run's first that does. */
  fixtures?: { root: string; ablyCommon: string };
  /** What the features specs of the run declare. Absent when it has none. */
  vocabulary?: Vocabulary;
  tests: SpecTest[];
  /** Pseudocode outside every test: hooks, definitions and examples. */
  shared: CodeBlock[];
  /** Pseudocode of the `helpers/` files that apply to this file. */
  helpers: CodeBlock[];
  /** The values of PROTOCOL under `## Protocol Variants`; empty without that section. */
  variants: string[];
  unnamed?: UnnamedTest[];
}
