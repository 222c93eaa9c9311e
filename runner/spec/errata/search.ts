import { isCloser, isComment, isOpener, pieceSource, unwrapped } from './layout.js';
import type { Anchor, Hole, Span } from './types.js';

const compiled = { '': new Map<string, RegExp>(), gm: new Map<string, RegExp>(), y: new Map<string, RegExp>() };

export function regexOf(source: string, flags: keyof typeof compiled = ''): RegExp {
  let regex = compiled[flags].get(source);
  if (!regex) compiled[flags].set(source, (regex = new RegExp(source, flags)));
  return regex;
}

export const occursIn = (text: string, anchor: Anchor): boolean => firstMatch(text, anchor, 0) !== undefined;

/** Each match of `find`, extended to the first `through` after it. They do not overlap. */
export function search(text: string, find: Anchor, through?: Anchor): Span[] {
  const spans: Span[] = [];
  for (let span = firstMatch(text, find, 0); span; span = firstMatch(text, find, Math.max(span.end, span.start + 1))) {
    if (through) {
      const closing = firstMatch(text, through, span.end);
      if (!closing) break;
      span.end = closing.end;
    }
    span.groups['&'] = text.slice(span.start, span.end);
    spans.push(span);
  }
  return spans;
}

/** As `search`, for a regular expression that was written for statements on one line. */
export function searchUnwrapped(text: string, find: Anchor, through?: Anchor): Span[] {
  const { text: flat, offsets } = unwrapped(text);
  return search(flat, find, through).map(({ start, end, groups }) => {
    return { start: offsets[start] ?? text.length, end: (offsets[end - 1] ?? text.length) + 1, groups };
  });
}

function firstMatch(text: string, { source, holes = [], clue = '' }: Anchor, from: number): Span | undefined {
  if (!text.includes(clue, from)) return undefined;
  const regex = regexOf(source, 'gm');
  regex.lastIndex = from;
  for (let match = regex.exec(text); match; match = regex.exec(text)) {
    const groups: Span['groups'] = Object.fromEntries(match.entries());
    const end = fill(text, match.index + match[0].length, holes, groups);
    if (end !== undefined) return { start: match.index, end, groups };
    regex.lastIndex = match.index + 1;
  }
  return undefined;
}

/** Where the holes and the tokens after each end, when each hole takes as little as it can. A last hole takes all. */
function fill(text: string, from: number, [hole, ...rest]: Hole[], groups: Span['groups']): number | undefined {
  if (!hole) return from;
  const { start, ends } = extents(text, from, hole.many);
  for (const end of hole.then || rest.length > 0 ? ends : ends.slice(-1)) {
    const then = regexOf(hole.then, 'y');
    then.lastIndex = end;
    if (!then.test(text)) continue;
    const after = then.lastIndex;
    const value = text.slice(start, end);
    if (hole.where && !regexOf(`^(?:${hole.where})$`).test(value)) continue;
    groups[hole.name] = value;
    const whole = fill(text, after, rest, groups);
    if (whole !== undefined) return whole;
  }
  return undefined;
}

/** Where a hole at `from` starts, and each place outside brackets at which it could end. */
function extents(text: string, from: number, many: boolean): { start: number; ends: number[] } {
  const pieces = regexOf(pieceSource, 'gm');
  const ends = many ? [from] : [];
  let [start, last, depth] = [-1, from, 0];
  pieces.lastIndex = from;
  for (let match = pieces.exec(text); match; match = pieces.exec(text)) {
    const [piece] = match;
    if (isComment(piece)) continue;
    const newLine = start >= 0 && text.slice(last, match.index).includes('\n') && !/^(?:AND|OR|[.+])$/.test(piece);
    const continued = /(?:\bAND|\bOR|\+)$/.test(text.slice(Math.max(last - 4, 0), last));
    if (depth === 0 && (isCloser(piece) || (!many && (piece === ',' || (newLine && !continued))))) break;
    if (start < 0) start = match.index;
    depth += Number(isOpener(piece)) - Number(isCloser(piece));
    last = pieces.lastIndex;
    if (depth === 0) ends.push(last);
  }
  return { start: start < 0 ? from : start, ends };
}
