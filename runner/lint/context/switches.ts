import { extentAt } from './read-documents.js';
import type { Document, Extent } from './types.js';

/** A `<!-- uts-lint-disable RULE, RULE -- why -->` comment. */
export interface Switch {
  line: number;
  rules: string[];
  /** The test that it is in. Outside every test, it holds for the file. */
  extent?: Extent;
}

export function switchesIn(document: Document): Switch[] {
  return document.prose.flatMap(({ line, text }) => {
    const list = /^\s*<!--\s*uts-lint-disable(?![\w-])(.*)/.exec(text)?.[1]?.split('--')[0];
    return list === undefined ? [] : [{ line, rules: list.match(/[^\s,]+/g) ?? [], extent: extentAt(document, line) }];
  });
}
