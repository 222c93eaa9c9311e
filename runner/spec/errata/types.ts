import type { Pin } from './pins.js';

/** Text to look for. `source` is a regular expression; `quote` is what the erratum wrote. */
export interface Anchor {
  quote: string;
  source: string;
  /** What must follow the match of `source`. */
  holes?: Hole[];
  /** A word that every match holds, to pass over most text quickly. */
  clue?: string;
}

/** A `$name` in a pattern. `where` and `then`, the tokens after it, are regular expressions. */
export interface Hole {
  name: string;
  many: boolean;
  where?: string;
  then: string;
}

export interface Span {
  start: number;
  end: number;
  /** The whole match as `&`, and its groups or holes. */
  groups: Record<string, string | undefined>;
}

export interface Edit {
  kind: 'find' | 'pattern' | 'regex';
  find: Anchor;
  /** Extends each match to the end of the first match of this after it. */
  through?: Anchor;
  /** Which match to edit. Without it there must be exactly one. */
  match?: number | 'last' | 'all';
  optional: boolean;
  operation: 'replace' | 'before' | 'after';
  text: string;
  /** Finds `text` once it is written. A deletion has none. */
  result?: Anchor;
}

/** Exact Test IDs, and globs as regular expressions. */
export interface IdSet {
  ids: string[];
  globs: string[];
}

export interface Pointer {
  file: string;
  tests?: IdSet;
  except: IdSet;
  edits: Edit[];
}

export type Action =
  | { kind: 'edit'; target: 'test' | 'tables' | 'shared' | 'helpers'; edits: Edit[] }
  | { kind: 'spec-error' }
  | { kind: 'pseudocode'; text: string }
  | { kind: 'helper'; text: string }
  | { kind: 'runs'; pointers: Pointer[] };

export interface Erratum {
  name: string;
  reason: string;
  /** The clause or protocol rule that justifies it. */
  clause: string;
  /** Where the erratum is written. */
  file: string;
  line: number;
  tests: IdSet;
  /** Globs of spec files, as regular expressions. */
  files: string[];
  except: IdSet;
  when: Anchor[];
  unless: Anchor[];
  digest?: string;
  action: Action;
}

/** The errata of one folder. */
export interface ErrataSet {
  folder: string;
  /** Changes when its errata or pins do. */
  digest: string;
  errata: Erratum[];
  /** Whether it comes from `--errata-dir`. */
  added: boolean;
  /** Whether `pins` are the folder's own. Otherwise they are the bundled ones, as a guess. */
  pinned: boolean;
  pins: Pin[];
}

/** An erratum that no longer fits its place. `file` and `line` are the test's if there is one, else the erratum's. */
export interface StaleErratum {
  name: string;
  message: string;
  file: string;
  line: number;
  testId?: string;
}

/** Why an erratum does not fit. `absent` means that the text it corrects is not there. */
export class Misfit {
  constructor(
    readonly kind: 'absent' | 'conflict',
    readonly message: string,
  ) {}
}
