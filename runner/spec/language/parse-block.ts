import type { CodeBlock } from '../types.js';
import { lines, misindented } from './blocks.js';
import { Cursor } from './cursor.js';
import { blockLengthLimit } from './limits.js';
import { ParseError } from './parse-error.js';
import { statement } from './statements.js';
import type { Statement } from './syntax.js';
import { isCloser } from './token.js';

/** Reads every token of a block into statements, or throws a `ParseError`. */
export function parseBlock(block: CodeBlock): Statement[] {
  if (block.text.length > blockLengthLimit) {
    const message = `This block is longer than the limit of ${blockLengthLimit} characters. Split it into several.`;
    throw new ParseError(message, block.file, block.line, 1);
  }
  return parseRange(block, 0, block.text.length);
}

/** The same for the whole lines between two offsets. */
export function parseRange(block: CodeBlock, from: number, to: number): Statement[] {
  const c = new Cursor(block, from, to);
  const statements = c.token.type === 'end' ? [] : lines(c, statement);
  if (c.token.type === 'end') return statements;
  if (isCloser(c.token)) c.fail(`This "${c.token.key}" closes nothing.`);
  return c.token.first ? misindented(c) : c.unexpected('the end of the line');
}
