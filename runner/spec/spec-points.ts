import type { SpecTable } from './types.js';

const point = String.raw`(?:CHA-)?[A-Z]+\d+[a-z\d]*`;
const pointOrRange = new RegExp(String.raw`\b(${point})(?: ?(?:–|—|\.\.) ?(${point}))?`, 'g');

/** The spec points that a test names: in its ID, then in the Spec column of its tables. */
export function specPointsOf(id: string, tables: SpecTable[]): string[] {
  const segment = id.split('/').at(-2) ?? '';
  const ofId = /^[A-Z]+$/.test(segment) ? [segment] : pointsIn(segment);
  const ofTables = tables.flatMap(({ columns, rows }) => {
    const column = columns.findIndex((title) => /^\W*spec(?: (?:id|points?|items?))?\W*$/i.test(title));
    return rows.flatMap(({ cells }) => pointsIn(cells[column] ?? ''));
  });
  return [...new Set([...ofId, ...ofTables])];
}

export function pointsIn(text: string): string[] {
  return [...text.matchAll(pointOrRange)].flatMap(([, first = '', last]) => (last ? range(first, last) : [first]));
}

/** `TAN2c` to `TAN2e` is three points. Ends that are not siblings stand for themselves alone. */
function range(first: string, last: string): string[] {
  const [, stem = '', from = ''] = /^(.*?)([a-z]|\d{1,3})$/.exec(first) ?? [];
  const to = last.startsWith(stem) ? last.slice(stem.length) : '';
  const numbered = /^\d+ \d{1,3}$/.test(`${from} ${to}`);
  if (!numbered && !/^[a-z] [a-z]$/.test(`${from} ${to}`)) return [first, last];
  const radix = numbered ? 10 : 36;
  const [start, end] = [parseInt(from, radix), parseInt(to, radix)];
  if (end < start) return [first, last];
  return Array.from({ length: end - start + 1 }, (_, index) => stem + (start + index).toString(radix));
}
