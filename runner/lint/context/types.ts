import type { Catalogue, Checkout, SpecFile, SpecTest, StaleErratum } from '../../spec/index.js';

export interface Line {
  line: number;
  text: string;
}

/** The lines from a test's title to the heading that ends it. */
export interface Extent {
  test: SpecTest;
  from: number;
  to: number;
}

/** One Markdown file. */
export interface Document {
  file: string;
  checkout: Checkout;
  lines: Line[];
  /** The lines outside fenced blocks. */
  prose: Line[];
  /** The lines of fences that are never closed. */
  unclosed: number[];
  /** Absent for a file with no test. */
  spec?: SpecFile;
  extents: Extent[];
  /** Empty with no features spec, as is the next. */
  catalogue: Catalogue;
  /** The spec points that the IDL's comments cite. A few have no clause. */
  idlPoints: Set<string>;
}

export interface Suite {
  documents: Document[];
  staleErrata: StaleErratum[];
  ruleNames: string[];
}

/** A test in its surroundings. */
export interface Subject {
  test: SpecTest;
  spec: SpecFile;
  document: Document;
  lines: Line[];
}
