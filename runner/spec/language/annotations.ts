import type { Cursor } from './cursor.js';

// Types that only tell the reader something. They are passed over, and never checked.

const typeWord =
  /^(?:[A-Z]\w*[a-z]\w*|[A-Z]|JSON|URL|string|str|int|integer|number|num|float|double|bool|boolean|bytes|list|dict|map|object|any|dynamic|void|FUNCTION)$/;
const deepest = 20;

/** How far ahead the token after the type that starts `from` tokens ahead is, or 0 if none starts there. */
export function pastType(c: Cursor, from: number, depth = 0): number {
  let ahead = depth > deepest ? 0 : pastPrimary(c, from, depth);
  while (ahead > 0 && !c.peek(ahead).first) {
    const { key } = c.peek(ahead);
    if (key === '?') ahead++;
    else if (key === '[' && c.peek(ahead + 1).key === ']') ahead += 2;
    else if (key === '|') return c.peek(ahead + 1).key === 'null' ? ahead + 2 : pastType(c, ahead + 1, depth + 1);
    else break;
  }
  return ahead;
}

function pastPrimary(c: Cursor, from: number, depth: number): number {
  const { key, type } = c.peek(from);
  if (key === '(') {
    const after = c.past(from);
    if (!['=>', '->'].includes(c.peek(after).key)) return 0;
    return [',', ')'].includes(c.peek(after + 1).key) ? after + 1 : pastType(c, after + 1, depth + 1);
  }
  if (key === '[') return pastType(c, from + 1, depth + 1) === c.past(from) - 1 ? c.past(from) : 0;
  if (type !== 'word' || !typeWord.test(key) || /^(?:True|False|None|NaN|Infinity)$/.test(key)) return 0;
  const next = c.peek(from + 1);
  if (next.key === '[' && next.start === c.peek(from).end) return c.past(from + 1);
  if (next.key === '(' && /^function$/i.test(key)) return c.past(from + 1);
  return pastTypeArguments(c, from + 1, depth) || from + 1;
}

/** The same for `<String, Int>`, which must touch the name before it. */
export function pastTypeArguments(c: Cursor, from: number, depth = 0): number {
  const before = from === 0 ? c.previous : c.peek(from - 1);
  if (c.peek(from).key !== '<' || c.peek(from).start !== before.end) return 0;
  let ahead = from;
  do ahead = pastType(c, ahead + 1, depth + 1);
  while (ahead > 0 && c.peek(ahead).key === ',');
  return ahead > 0 && c.peek(ahead).key === '>' ? ahead + 1 : 0;
}

/** Takes the type at the cursor, if one of `followers` comes after it. */
export function takeType(c: Cursor, followers: string[]): boolean {
  const ahead = pastType(c, 0);
  const found = ahead > 0 && followers.includes(c.peek(ahead).key);
  if (found) c.skip(ahead);
  return found;
}

/** Takes `-> Type`, `RETURNS Type` or `: Type` after a function's parameters, if its body follows. */
export function takeResultType(c: Cursor, indent: number): void {
  if (c.token.first || !['->', 'RETURNS', 'returns', ':'].includes(c.token.key) || c.peek(1).first) return;
  const ahead = c.peek(1).key === 'None' ? 2 : pastType(c, 1);
  const next = c.peek(ahead);
  if (ahead > 0 && (next.first ? next.indent > indent && next.key !== '.' : [':', '{', '=>'].includes(next.key)))
    c.skip(ahead);
}
