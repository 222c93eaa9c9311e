import { type CodeBlock, parseBlock, ParseError } from '../../spec/index.js';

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

/** Other code outside the tests may be an illustration, so it need not parse. */
export const hasHooks = ({ text }: CodeBlock): boolean => /^\s*(?:BEFORE|AFTER)\b/m.test(text);
