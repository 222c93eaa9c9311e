import { binding } from './bindings.js';
import { intrinsic } from './build.js';
import type { Cursor } from './cursor.js';
import { expression, operation } from './expressions.js';
import { valueOrFunction } from './operands.js';
import type { Clause, Entry, Expression, NodeOf, Span } from './syntax.js';
import type { Token } from './token.js';

interface Spread {
  kind: 'spread';
  value: Expression;
  span: Span;
}

/** Whether `...x`, `*x` or `**x` starts `ahead`. With a space or nothing after it, `...` is a placeholder. */
export function startsSpread(c: Cursor, ahead = 0): boolean {
  const [mark, next] = [c.peek(ahead), c.peek(ahead + 1)];
  return (
    ['...', '*', '**'].includes(mark.key) && next.start === mark.end && (next.type === 'word' || next.partner >= 0)
  );
}

function spread(c: Cursor): Spread | undefined {
  if (!startsSpread(c)) return undefined;
  const start = c.next();
  return { kind: 'spread', value: expression(c), span: c.span(start) };
}

/** Items among which some are spread, as a call of `joiner` on the runs between them. */
function withSpreads<Item extends { kind: string; span: Span }>(
  items: (Item | Spread)[],
  joiner: string,
  collect: (run: Item[], span: Span) => Expression,
  span: Span,
): Expression {
  const isSpread = (item: Item | Spread): item is Spread => item.kind === 'spread';
  if (!items.some(isSpread)) return collect(items as Item[], span);
  return intrinsic(
    joiner,
    items.map((item) => (isSpread(item) ? item.value : collect([item], item.span))),
    span,
  );
}

/** The `FOR x IN xs` clauses at the cursor, applied to `value`. */
export function comprehension(c: Cursor, value: Expression, start: Token): NodeOf<'comprehension'> {
  const clauses: Clause[] = [];
  while (c.at('FOR')) clauses.push(clause(c));
  return { kind: 'comprehension', value, clauses, span: c.span(start) };
}

/** `[1, 2]` or `[x FOR x IN xs]` */
export function listOrComprehension(c: Cursor): Expression {
  const start = c.token;
  const item = (): Expression | Spread => spread(c) ?? expression(c);
  const read = c.inside(']', () => {
    if (c.at(']') || c.token.type === 'end') return [];
    const first = item();
    return c.at('FOR') && first.kind !== 'spread' ? comprehension(c, first, start) : c.separated(']', item, [first]);
  });
  const span = c.span(start);
  if (!Array.isArray(read)) return { ...read, span };
  return withSpreads<Expression>(read, 'concat', (items, span) => ({ kind: 'list', items, span }), span);
}

function clause(c: Cursor): Clause {
  const start = c.next();
  c.link();
  const target = binding(c);
  c.expect('IN');
  const source = operation(c);
  const filter = (c.take('IF') || c.take('WHERE')) && { condition: operation(c) };
  return { kind: 'clause', target, source, ...filter, span: c.span(start) };
}

/** `{ a: 1, b }` or `{"a", "b"}`. Braces make a set when their first item is a value with no key, other than a name. */
export function mapOrSet(c: Cursor): Expression {
  const start = c.token;
  const items = c.inside('}', () => {
    if (c.at('}') || c.token.type === 'end') return [];
    const read = (): Entry | Expression | Spread => spread(c) ?? item(c);
    const first = read();
    return c.at('FOR') && first.kind !== 'spread' ? comprehended(c, first, start) : c.separated('}', read, [first]);
  });
  const span = c.span(start);
  if (!Array.isArray(items)) return { ...items, span };
  const isSet = items[0] !== undefined && !['entry', 'name', 'placeholder', 'spread'].includes(items[0].kind);
  if (!isSet) {
    const collect = (run: (Entry | Expression)[], span: Span): Expression => ({
      kind: 'map',
      entries: run.map((each) => asEntry(c, each)),
      span,
    });
    return withSpreads(items, 'merge', collect, span);
  }
  const members = items.map((each) =>
    each.kind === 'entry' || each.kind === 'spread'
      ? c.fail('A set holds no keys. Give every item a key, or none.', each.span)
      : each,
  );
  return { kind: 'set', items: members, span };
}

/** `{ k: v FOR … }`, where `k` is a variable, or `{ x FOR … }` */
function comprehended(c: Cursor, first: Entry | Expression, start: Token): Expression {
  if (first.kind !== 'entry') return intrinsic('set', [comprehension(c, first, start)], c.span(start));
  const { key, bare, value, span } = first;
  const name: Expression =
    bare && key.kind === 'literal' ? { kind: 'name', name: String(key.value), span: key.span } : key;
  return intrinsic('dict', [comprehension(c, { kind: 'list', items: [name, value], span }, start)], c.span(start));
}

function item(c: Cursor): Entry | Expression {
  const start = c.token;
  const bare = start.type === 'word' && c.peek(1).key === ':';
  const key: Expression = bare ? { kind: 'literal', value: c.word(), span: c.span(start) } : expression(c);
  if (!c.take(':')) return key;
  // `[name]: 1` is a computed key.
  const [computed, other] = key.kind === 'list' ? key.items : [key];
  if (!computed || other) c.fail('A list cannot be a key. For a computed key write [name].', start);
  return { kind: 'entry', key: computed, bare, value: valueOrFunction(c), span: c.span(start) };
}

function asEntry(c: Cursor, value: Entry | Expression): Entry | NodeOf<'placeholder'> {
  if (value.kind === 'entry' || value.kind === 'placeholder') return value;
  const { span } = value;
  if (value.kind !== 'name') return c.fail('This value needs a key, as in: key: value.', span);
  return { kind: 'entry', key: { kind: 'literal', value: value.name, span }, bare: true, value, span };
}
