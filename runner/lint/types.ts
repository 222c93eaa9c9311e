import type { Node } from '../spec/index.js';
import type { Code, Program } from '../translate/index.js';
import type { Document, Subject, Suite } from './context/types.js';

/** `error`: the test cannot run, or cannot be right. `warning`: it runs here, but misleads or is not portable. */
export type Severity = 'error' | 'warning';

export interface Place {
  /** Relative to the root of the checkout. */
  file: string;
  line: number;
  column?: number;
}

/** What a rule objects to. A bare line is one of the file being read. */
export interface Problem {
  at: Node | Place | number;
  message: string;
}

/** A rule reads at one or more levels. */
export interface Rule {
  name: string;
  severity: Severity;
  /** What it finds. */
  summary: string;
  fix: string;
  /** The pseudocode of each test that parses, with the hooks and definitions that it uses. */
  code?(code: Code, subject: Subject, program: Program): Iterable<Problem>;
  /** `code` is silent about a line in which another rule has found an error. */
  fallback?: true;
  /** Whether `code` also reads the remaining blocks of a test in which some do not parse. */
  local?: true;
  test?(subject: Subject): Iterable<Problem>;
  /** Each Markdown file, guides and helpers included. */
  document?(document: Document, suite: Suite): Iterable<Problem>;
  suite?(suite: Suite): Iterable<Problem>;
}

export interface Finding extends Place {
  rule: string;
  severity: Severity;
  message: string;
  fix: string;
  testId?: string;
}
