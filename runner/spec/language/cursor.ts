import type { CodeBlock } from '../types.js';
import { tokenize } from './lexer.js';
import { nestingLimit } from './limits.js';
import { adviceOn, describe } from './messages.js';
import { ParseError } from './parse-error.js';
import type { Span } from './syntax.js';
import type { Token } from './token.js';

/** The parser's place in a block, and the layout in force there. */
export class Cursor {
  token: Token;
  previous: Token;
  /** The indentation of the line on which the current statement starts. */
  margin = 0;
  /** Whether a bracket is open within the current statement. */
  bracketed = false;
  /** Whether a comma may belong to a list around the current statement. */
  enclosed = false;
  inLoop = false;

  private readonly tokens: Token[];
  private index = 0;
  private depth = 0;
  /** The deepest level of what has been read at the current depth. */
  private peak = 0;

  constructor(
    readonly block: CodeBlock,
    from: number,
    to: number,
  ) {
    this.tokens = tokenize(block, from, to);
    this.token = this.previous = this.peek(0);
  }

  peek(ahead: number): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)] as Token;
  }

  /** How far ahead the token after the one `ahead` is, where a bracket and all that it holds count as one. */
  past(ahead: number): number {
    const { partner } = this.peek(ahead);
    return partner < 0 ? ahead + 1 : partner + 1 - this.index;
  }

  next(): Token {
    this.previous = this.token;
    this.token = this.peek(1);
    this.index++;
    return this.previous;
  }

  /** Whether the token belongs to the current statement, by its layout. */
  get continues(): boolean {
    return !this.token.first || this.bracketed || this.token.indent > this.margin;
  }

  /** Whether the token follows the previous one with no space between. */
  get touches(): boolean {
    return this.token.start === this.previous.end;
  }

  /** Whether the token is `key`, and belongs to the current statement. */
  at(key: string): boolean {
    return this.token.key === key && this.continues;
  }

  take(key: string): boolean {
    if (!this.at(key)) return false;
    this.next();
    return true;
  }

  /** Whether the current line goes on with these keys. */
  sees(keys: readonly string[]): boolean {
    return keys.every((key, ahead) => this.peek(ahead).key === key && (ahead === 0 || !this.peek(ahead).first));
  }

  /**
   * The same for a phrase. After its first word, lower case will do, unless the last word may be a variable:
   * `CONTAINS key` looks for the value of `key`, and `CONTAINS key "a"` for the key "a".
   */
  seesPhrase(keys: readonly string[], takesValue = true): boolean {
    if (this.token.key !== keys[0]) return false;
    const { first, type, key } = this.peek(keys.length);
    const valueFollows =
      !first && (type === 'word' ? !/^(?:AND|OR|IF|WHERE|WITH|THEN|ELSE|FOR|then)$/.test(key) : type !== 'symbol');
    return keys.every((wanted, ahead) => {
      const token = this.peek(ahead);
      const mayBeName = ahead === keys.length - 1 && takesValue && !valueFollows && keys[ahead - 1] !== 'NOT';
      return ahead === 0 || (!token.first && (mayBeName ? token.key : token.key.toUpperCase()) === wanted);
    });
  }

  /** Takes these words, in any case, if the current line goes on with them. */
  takeWords(...words: string[]): boolean {
    const found = words.every((word, ahead) => {
      const token = this.peek(ahead);
      return !token.first && token.key.toUpperCase() === word;
    });
    if (found) this.skip(words.length);
    return found;
  }

  skip(count: number): void {
    for (let taken = 0; taken < count; taken++) this.next();
  }

  expect(key: string): void {
    if (!this.take(key)) this.expected(`"${key}"`);
  }

  word(what = 'a name'): string {
    if (this.token.type !== 'word' || !this.continues) this.expected(what);
    return String(this.next().value);
  }

  /** From `start` to the last token taken. */
  span(start: Token): Span {
    const last = this.previous;
    return {
      block: this.block,
      line: start.line,
      column: start.column,
      endLine: last.line,
      endColumn: last.column + last.end - last.start,
      start: start.start,
      end: last.end,
    };
  }

  /** Reads something one level deeper. */
  nested<T>(read: () => T): T {
    const outer = this.peak;
    this.peak = this.depth++;
    this.link();
    const result = read();
    this.depth--;
    this.peak = Math.max(outer, this.peak);
    return result;
  }

  /** Notes that a new node wraps all that has been read at this depth. */
  link(): void {
    if (++this.peak <= nestingLimit) return;
    this.fail(`This code nests or chains more than ${nestingLimit} levels deep. Split it into several statements.`);
  }

  /** Reads what the bracket at the cursor holds, and its `closer`. Inside, line breaks and indentation are free. */
  inside<T>(closer: string, read: () => T): T {
    const { bracketed: outer, enclosed } = this;
    const opener = this.next();
    this.bracketed = true;
    this.enclosed = true;
    const result = read();
    if (this.token.type === 'end') this.fail(`This "${opener.key}" is never closed. Add "${closer}".`, opener);
    if (!this.take(closer)) this.expected(`"${closer}" to close the "${opener.key}" of line ${opener.line}`);
    this.bracketed = outer;
    this.enclosed = enclosed;
    return result;
  }

  /** Reads items up to `closer`, with commas between them and perhaps after the last. */
  separated<T>(closer: string, read: (cursor: Cursor) => T, items: T[] = []): T[] {
    while (items.length === 0 || this.take(',')) {
      if (this.token.key === closer || this.token.type === 'end') return items;
      items.push(read(this));
    }
    if (this.token.key !== closer && this.token.type !== 'end') this.expected(`"," or "${closer}"`);
    return items;
  }

  /** Refuses a statement that stops short of `what`, or has something else in its place. */
  expected(what: string): never {
    if (this.continues) this.unexpected(what);
    const { line, endColumn } = this.span(this.previous);
    this.fail(`Expected ${what}, but the line ends.`, { line, column: endColumn });
  }

  /** Refuses the token at the cursor, which is not `what`. */
  unexpected(what: string): never {
    const { token, previous } = this;
    if (token.type === 'invalid') this.fail(String(token.value));
    const advice = token.first ? undefined : adviceOn(previous, token, this.bracketed);
    this.fail(`Expected ${what}, but found ${describe(token, this.block.text)}.${advice ? ` ${advice}` : ''}`);
  }

  fail(message: string, { line, column }: Pick<Span, 'line' | 'column'> = this.token): never {
    throw new ParseError(message, this.block.file, line, column);
  }
}
