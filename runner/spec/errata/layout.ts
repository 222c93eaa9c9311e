/** A word, string, comment or symbol. Errata edit code that may not parse, so this is looser than the lexer. */
export interface Piece {
  text: string;
  start: number;
  end: number;
}

/** How one line of a block stands in its statement. */
export interface Line {
  start: number;
  /** The number of brackets that are open at its start. */
  depth: number;
  /** Whether the break above it only wraps a statement. */
  wrapped: boolean;
}

export const pieceSource = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|(?:#|(?<!:)//).*|\w+|\S`;
const piece = new RegExp(pieceSource, 'g');

export const isComment = (text: string): boolean => text.startsWith('#') || text.startsWith('//');
export const isOpener = (text = ''): boolean => text === '(' || text === '[' || text === '{';
export const isCloser = (text = ''): boolean => text === ')' || text === ']' || text === '}';

export function piecesOf(text: string): Piece[] {
  return [...text.matchAll(piece)].map(({ 0: found, index }) => ({
    text: found,
    start: index,
    end: index + found.length,
  }));
}

export const codeOf = (text: string): Piece[] => piecesOf(text).filter((each) => !isComment(each.text));

/** The code without its layout, comments and trailing commas. */
export function squeezed(text: string): string {
  const pieces = codeOf(text).map((each) => each.text);
  return pieces.filter((each, index) => each !== ',' || !isCloser(pieces[index + 1])).join(' ');
}

export function inComment(text: string, at: number): boolean {
  const last = piecesOf(text.slice(text.lastIndexOf('\n', at) + 1, at)).at(-1);
  return last !== undefined && isComment(last.text);
}

const joinsLines = new Set([',', '.', '+', '==', 'AND', 'OR']);

export function linesOf(text: string): Line[] {
  const pieces = codeOf(text);
  /** For each open bracket, whether it holds statements. */
  const open: boolean[] = [];
  const lines: Line[] = [];
  let next = 0;
  for (let start = 0; start <= text.length; start = text.indexOf('\n', start) + 1 || Infinity) {
    for (; next < pieces.length && pieces[next]!.start < start; next++) {
      const { text: symbol } = pieces[next]!;
      if (isOpener(symbol)) open.push(symbol === '{' && opensStatements(pieces, next));
      else if (isCloser(symbol)) open.pop();
    }
    const [above = '', below = ''] = [pieces[next - 1]?.text, pieces[next]?.text];
    const inList = open.at(-1) === false && (isOpener(above) || isCloser(below));
    // `++` and `...` end a statement.
    const dangles = joinsLines.has(above) && pieces[next - 2]?.text !== above;
    lines.push({ start, depth: open.length, wrapped: inList || dangles || joinsLines.has(below) });
  }
  return lines;
}

function opensStatements(pieces: Piece[], at: number): boolean {
  const isMap = pieces[at + 2]?.text === ':' && !/^[A-Z]+$/.test(pieces[at + 1]?.text ?? '');
  return !isMap && ['>', ')'].includes(pieces[at - 1]?.text ?? '');
}

/** The first line of the statement that line `at` belongs to. */
export function statementStart(lines: Line[], at: number): number {
  let { depth } = lines[at]!;
  for (; at > 0 && (lines[at]!.wrapped || lines[at]!.depth > depth); at--) depth = Math.min(depth, lines[at]!.depth);
  return at;
}

/** The last line of the statement that line `at` belongs to, or of its head if a body follows. */
export function statementEnd(lines: Line[], at: number): number {
  if (!lines[at + 1]?.wrapped) return at;
  const { depth } = lines[statementStart(lines, at)]!;
  while (lines[at + 1] && (lines[at + 1]!.wrapped || lines[at + 1]!.depth > depth)) at++;
  return at;
}

export const lineAt = (lines: Line[], offset: number): number => lines.findLastIndex(({ start }) => start <= offset);

/** The text with each wrapped statement on one line, and the offset in `text` of each of its characters. */
export function unwrapped(text: string): { text: string; offsets: number[] } {
  const wraps = new Set(linesOf(text).flatMap(({ start, wrapped }) => (wrapped ? [start] : [])));
  const offsets: number[] = [];
  let result = '';
  for (const { 0: part, index } of text.matchAll(/\s*\n\s*|[^]/g)) {
    const joined = wraps.has(index + part.lastIndexOf('\n') + 1) && part.includes('\n');
    const tight = /[([]/.test(text[index - 1] ?? '') || /[)\].]/.test(text[index + part.length] ?? '');
    const kept = joined ? (tight ? '' : ' ') : part;
    for (let at = 0; at < kept.length; at++) offsets.push(index + at);
    result += kept;
  }
  return { text: result, offsets };
}
