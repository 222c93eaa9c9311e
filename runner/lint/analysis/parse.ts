import { type CodeBlock, parseBlock, ParseError, parseShared, type SpecFile, type SpecTest } from '../../spec/index.js';
import { assemble } from '../../translate/index.js';

const errors = new WeakMap<CodeBlock, ParseError | undefined>();

export function parseErrorIn(block: CodeBlock): ParseError | undefined {
  if (!errors.has(block)) {
    try {
      parseBlock(block);
      errors.set(block, undefined);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      errors.set(block, error);
    }
  }
  return errors.get(block);
}

/** The errors of a block's hooks and functions. Other code outside the tests may be an illustration. */
export const errorsInShared = (block: CodeBlock): ParseError[] =>
  parseShared(block).unparsed.flatMap(({ kind, error }) => (kind === 'hook' || kind === 'function' ? [error] : []));

/** The errors outside a test that stop it: those of the hooks, and of the definitions that it needs. */
export function errorsAround({ blocks, tables }: SpecTest, { shared, helpers }: SpecFile): ParseError[] {
  const found = new Set<ParseError>();
  assemble({ blocks: blocks.filter((block) => !parseErrorIn(block)), shared, tables }, helpers, (error) =>
    found.add(error),
  );
  return [...found];
}
