/** One numbered clause of a features spec, such as `RTN15a`. */
export interface SpecPoint {
  id: string;
  /** The name of the features spec, such as `features.md`. */
  file: string;
  line: number;
  /** The headings above the clause, outermost first. */
  headings: string[];
  /** The first two of them, such as `REST client library: Auth`. */
  area: string;
  /** The clause on one line, as plain text but for backticks around code. */
  text: string;
  parent?: string;
  /** Whether an SDK may leave out this clause, or one above it. */
  optional: boolean;
  retired: boolean;
  /** The points that a retired clause says take its place. */
  successors: string[];
}

export interface Catalogue {
  /** The files that were read. */
  files: string[];
  /** In the order of the files; each ID once. */
  points: SpecPoint[];
  byId: Map<string, SpecPoint>;
  warnings: string[];
}
