/** The kinds of text that may hold expressions: a string, by its quote, or part of an HTTP statement. */
export type TextMode = Quote | 'url' | 'header';
type Quote = '"' | "'" | '`' | 'f"' | "f'";

/** A piece of text. `hole` is what opens the expression after it, if one does: empty for a call in a header. */
export type TextPiece = { value: string; end: number; hole?: string } | { problem: string };

const plain: Record<TextMode, RegExp> = {
  '"': /(?:[^"\\$\n]+|\$(?!\{))?/y,
  "'": /(?:[^'\\$\n]+|\$(?!\{))?/y,
  '`': /(?:[^`\\$\n]+|\$(?!\{))?/y,
  'f"': /[^"\\{}\n]*/y,
  "f'": /[^'\\{}\n]*/y,
  url: /[^\s{]*/y,
  header: /[^\n{(]*?(?=[\n{(]|\s#|\s\/\/|$)/y,
};

const escapes = new Map(
  Object.entries({
    n: '\n',
    r: '\r',
    t: '\t',
    f: '\f',
    0: '\0',
    '\\': '\\',
    '"': '"',
    "'": "'",
    '`': '`',
    $: '$',
    '/': '/',
  }),
);
const codeEscape = /\\(?:u([\da-f]{4})|x([\da-f]{2})|u\{((?:10|[\da-f])?[\da-f]{1,4})\})/iy;

/** Reads from `start` to the end of the text or to its next expression. */
export function scanText(source: string, start: number, mode: TextMode): TextPiece {
  if (mode !== 'url' && mode !== 'header') return scanString(source, start, mode);
  const end = plainEnd(source, start, mode);
  const value = source.slice(start, end);
  if (source[end] === '{') return { value, end, hole: '{' };
  if (source[end] !== '(') return { value: value.trimEnd(), end: start + value.trimEnd().length };
  let name = value.length;
  while (name > 0 && /\w/.test(value.charAt(name - 1))) name--;
  if (name === value.length) return { problem: 'Write a header value that has brackets as a string in braces: {"…"}.' };
  return { value: value.slice(0, name), end: start + name, hole: '' };
}

function plainEnd(source: string, start: number, mode: TextMode): number {
  const pattern = plain[mode];
  pattern.lastIndex = start;
  pattern.test(source);
  return pattern.lastIndex;
}

function scanString(source: string, start: number, mode: Quote): TextPiece {
  const quote = mode.slice(-1);
  const formats = mode.length > 1;
  let value = '';
  for (let at = start; ;) {
    const end = plainEnd(source, at, mode);
    value += source.slice(at, end);
    at = end;
    const character = source[at];
    if (character === quote) return { value, end: at + 1 };
    if (formats && (character === '{' || character === '}')) {
      if (character === '{' && source[at + 1] !== '{') return { value, end: at, hole: '{' };
      value += character;
      at += source[at + 1] === character ? 2 : 1;
      continue;
    }
    if (character === '$' && source[at + 1] === '{') return { value, end: at, hole: '${' };
    if (character === undefined || character === '\n') return { problem: unclosed(value, quote) };
    if (character !== '\\') continue;
    codeEscape.lastIndex = at;
    const code = codeEscape.exec(source);
    const escaped = code
      ? String.fromCodePoint(parseInt(code[1] ?? code[2] ?? code[3] ?? '', 16))
      : escapes.get(source.charAt(at + 1));
    // Any other backslash stays, so that "\d+" and "\b" are the patterns that they look like.
    value += escaped ?? '\\';
    at += code ? code[0].length : escaped === undefined ? 1 : 2;
  }
}

function unclosed(value: string, quote: string): string {
  return /[“”‘’]/.test(value)
    ? `This string is not closed: a curly quote does not end it. Use a straight quote (${quote}).`
    : `This string is not closed. Add ${quote} before the end of the line.`;
}
