import type { CodeBlock } from '../types.js';
import { strayCharacter } from './messages.js';
import { scanNumber } from './scan-number.js';
import { scanText, type TextMode } from './scan-text.js';
import { keyOf, type Token } from './token.js';

const tabWidth = 4;

const anyWord = /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const isLoneSymbol = Uint8Array.from({ length: 128 }, (_, code) =>
  Number('()[]{},;%^'.includes(String.fromCharCode(code))),
);
const symbol =
  /\/=?|\*[*=]?|\?\?=?|\?\.(?![\d.])|\?|->|<>|[≠≤≥]|\.\.<|\.{1,3}|::?|={1,3}(?!>)|=>|!={0,2}|[<>]=?|\+[+=]?|-[-=]?|&&?|\|[|=]?/y;
const regex = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/[a-z]*/y;
const rawString = /r(?:"[^"\n]*"|'[^'\n]*')/y;
const placeholder = /<[^<>\n]+>/y;
const floorDivision = /\/\/ *\d+ *(?:\n|$)/y;
const beforeUrl = /[ \t]+(?=https?:\/\/)/y;
const headerName = /[ \t]+(?:(?:header|HEADER)[ \t]+|(?!Timeout:)(?=[A-Z][\w-]*[a-z]))"?([\w-]+)"?:[ \t]*/y;
const beforePath = /[ \t]+body[ \t]+from[ \t]+(?=[^\s"'({[]*(?:\/|\.json\b))/y;
const synonyms = new Map(Object.entries({ '<>': '!=', '≠': '!=', '≤': '<=', '≥': '>=' }));

export const httpMethods = new Set(['GET', 'POST', 'PUT', 'PATCH', 'DELETE']);
/** After these a value must start, so `/` opens a regular expression and `<` a placeholder. */
const beforeValue = new Set(['(', '[', ',', ':', '=', '==', 'MATCHES']);

/** Splits a block into tokens. It never throws: what it cannot read becomes an `invalid` token, and it stops there. */
export function tokenize(block: CodeBlock, from = 0, to = block.text.length): Token[] {
  return new Lexer(block, from, to).run();
}

function isWordCode(code: number, digitsToo: boolean): boolean {
  return (
    (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || (digitsToo && code >= 48 && code <= 57)
  );
}

class Lexer {
  private readonly source: string;
  private readonly tokens: Token[] = [];
  /** The open brackets. `resume` is the text that goes on when one closes. */
  private readonly open: { token: Token; resume?: TextMode }[] = [];
  private holes = 0;
  private at = 0;
  private row = 0;
  private rowStart = 0;
  private indent = 0;
  private first = true;
  private commentIndent = -1;
  private stopped = false;

  constructor(
    private readonly block: CodeBlock,
    from: number,
    to: number,
  ) {
    this.source = block.text.slice(0, to);
    this.at = this.rowStart = from;
    this.row = block.text.slice(0, from).split('\n').length - 1;
  }

  run(): Token[] {
    while (this.at < this.source.length && !this.stopped) this.step();
    const last = this.tokens.at(-1);
    const end = this.push('end', '', this.at);
    end.first = true;
    end.indent = -1;
    if (last) Object.assign(end, { line: last.line, column: last.column + last.end - last.start });
    return this.tokens;
  }

  private step(): void {
    const code = this.source.charCodeAt(this.at);
    if (code === 32 || code === 9 || code === 13 || code === 0xa0) {
      if (this.first && code !== 13) this.indent += code === 9 ? tabWidth - (this.indent % tabWidth) : 1;
      this.at++;
    } else if (code === 10) this.newLine();
    else if (code === 35 || (code === 47 && this.source[this.at + 1] === '/')) this.comment();
    else if (code === 47 && this.source[this.at + 1] === '*') this.blockComment();
    else if (code === 114 && this.match(rawString)) this.raw();
    else if (code === 96) this.text('`', 1);
    else if (code === 102 && /["']/.test(this.source.charAt(this.at + 1)))
      this.text(this.source[this.at + 1] === '"' ? 'f"' : "f'", 2);
    else if (code === 34 || code === 39) this.text(code === 34 ? '"' : "'", 1);
    else if (code >= 48 && code <= 57) {
      const { type, value, end } = scanNumber(this.source, this.at);
      this.push(type, value, end);
    } else if (isLoneSymbol[code]) this.pushSymbol(this.at + 1);
    else if (!this.word() && !this.delimited(code)) this.symbol();
  }

  private push(type: Token['type'], value: string | number, end: number, key = ''): Token {
    const { line, lineMap } = this.block;
    const token: Token = {
      type,
      key,
      value,
      start: this.at,
      end,
      line: lineMap?.[this.row] ?? line + this.row,
      column: this.at - this.rowStart + 1,
      indent: this.indent,
      first: this.first,
      commentIndent: this.commentIndent,
      partner: -1,
      interpolates: false,
    };
    this.tokens.push(token);
    this.at = end;
    this.first = false;
    this.commentIndent = -1;
    if (type === 'invalid') this.stopped = true;
    return token;
  }

  private refuse(problem: string): void {
    this.push('invalid', problem, this.at);
  }

  /** Where a match of `pattern` at the current place ends, or 0. */
  private match(pattern: RegExp): number {
    pattern.lastIndex = this.at;
    return pattern.test(this.source) ? pattern.lastIndex : 0;
  }

  private newLine(): void {
    if (this.holes > 0) return this.refuse('An expression inside text must end on its line. Add the missing }.');
    this.row++;
    this.rowStart = ++this.at;
    this.indent = 0;
    this.first = true;
  }

  private comment(): void {
    if (this.first) this.commentIndent = Math.max(this.commentIndent, this.indent);
    else if (this.match(floorDivision)) return this.refuse('// starts a comment. To divide, write floor(a / b).');
    const end = this.source.indexOf('\n', this.at);
    this.at = end < 0 ? this.source.length : end;
  }

  private raw(): void {
    const end = this.match(rawString);
    this.push('text', this.source.slice(this.at + 2, end - 1), end);
  }

  private blockComment(): void {
    const end = this.source.indexOf('*/', this.at + 2);
    if (end < 0) return this.refuse('This comment is not closed. Add */.');
    if (this.first) this.commentIndent = Math.max(this.commentIndent, this.indent);
    for (
      let next = this.source.indexOf('\n', this.at);
      next >= 0 && next < end;
      next = this.source.indexOf('\n', next + 1)
    ) {
      this.row++;
      this.rowStart = next + 1;
    }
    this.at = end + 2;
    // Spaces after it are no indentation.
    while (this.source[this.at] === ' ') this.at++;
  }

  private word(): boolean {
    const { source, at } = this;
    let end = at;
    while (end < source.length && isWordCode(source.charCodeAt(end), end > at)) end++;
    if (end < source.length && source.charCodeAt(end) > 127) end = this.match(anyWord);
    if (end <= at) return false;
    const word = this.source.slice(this.at, end);
    const { key } = this.push('word', word, end, keyOf(word));
    if (key === 'WITH') this.httpClause();
    else if (httpMethods.has(key)) this.textAfter(beforeUrl, 'url');
    return true;
  }

  private textAfter(pattern: RegExp, mode: TextMode): void {
    const end = this.match(pattern);
    if (!end) return;
    this.at = end;
    this.text(mode);
  }

  /** A header's name becomes a word with the key `<header>`, and `body from` one with the key `<file>`. */
  private httpClause(): void {
    const path = this.match(beforePath);
    headerName.lastIndex = this.at;
    const header = headerName.exec(this.source);
    if (!path && !header) return;
    const end = path || headerName.lastIndex;
    while (this.source[this.at] === ' ' || this.source[this.at] === '\t') this.at++;
    this.push('word', header?.[1] ?? 'body from', end, path ? '<file>' : '<header>');
    if (path || !/["'`]/.test(this.source.charAt(this.at))) this.text(path ? 'url' : 'header');
  }

  private text(mode: TextMode, quoteLength = 0): void {
    const piece = scanText(this.source, this.at + quoteLength, mode);
    if ('problem' in piece) return this.refuse(piece.problem);
    this.push('text', piece.value, piece.end).interpolates = piece.hole !== undefined;
    if (piece.hole === undefined) return;
    if (piece.hole === '' && !this.word()) return this.refuse('Expected the name of a function before "(".');
    const key = piece.hole === '' ? '(' : '{';
    this.open.push({ token: this.push('symbol', key, this.at + (piece.hole.length || 1), key), resume: mode });
    this.holes++;
  }

  private delimited(code: number): boolean {
    if (this.source.startsWith('<>', this.at)) return false;
    if ((code !== 47 && code !== 60) || !beforeValue.has(this.tokens.at(-1)?.key ?? '')) return false;
    const end = this.match(code === 47 ? regex : placeholder);
    if (end) this.push(code === 47 ? 'regex' : 'placeholder', this.source.slice(this.at, end), end);
    else
      this.refuse(code === 47 ? 'This regular expression is not closed. Add /.' : 'Expected a value, but found "<".');
    return true;
  }

  private symbol(): void {
    const end = this.match(symbol);
    if (end) this.pushSymbol(end);
    else this.refuse(strayCharacter(this.source.codePointAt(this.at) ?? 0));
  }

  private pushSymbol(end: number): void {
    const written = this.source.slice(this.at, end);
    const key = synonyms.get(written) ?? written;
    const token = this.push('symbol', key, end, key);
    if (key === '(' || key === '[' || key === '{') this.open.push({ token });
    else if (key === ')' || key === ']' || key === '}') this.close();
  }

  private close(): void {
    const opener = this.open.pop();
    if (!opener) return;
    opener.token.partner = this.tokens.length - 1;
    if (opener.resume === undefined) return;
    this.holes--;
    this.text(opener.resume);
  }
}
