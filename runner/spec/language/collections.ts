import { binding } from './bindings.js';
import type { Cursor } from './cursor.js';
import { expression, operation } from './expressions.js';
import type { Clause, Entry, Expression, NodeOf } from './syntax.js';

/** `[1, 2]` or `[x FOR x IN xs]` */
export function listOrComprehension(c: Cursor): Expression {
  const start = c.token;
  const fields = c.inside(']', () => {
    if (c.at(']') || c.token.type === 'end') return { kind: 'list' as const, items: [] };
    const value = expression(c);
    if (!c.at('FOR')) return { kind: 'list' as const, items: c.separated(']', expression, [value]) };
    const clauses: Clause[] = [];
    while (c.at('FOR')) clauses.push(clause(c));
    return { kind: 'comprehension' as const, value, clauses };
  });
  return { ...fields, span: c.span(start) };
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
  const items = c.inside('}', () => c.separated('}', item));
  const span = c.span(start);
  const isSet = items[0] !== undefined && !['entry', 'name', 'placeholder'].includes(items[0].kind);
  if (!isSet) return { kind: 'map', entries: items.map((each) => asEntry(c, each)), span };
  const members = items.map((each) =>
    each.kind === 'entry' ? c.fail('A set holds no keys. Give every item a key, or none.', each.span) : each,
  );
  return { kind: 'set', items: members, span };
}

function item(c: Cursor): Entry | Expression {
  const start = c.token;
  const bare = start.type === 'word' && c.peek(1).key === ':';
  const key: Expression = bare ? { kind: 'literal', value: c.word(), span: c.span(start) } : expression(c);
  if (!c.take(':')) return key;
  if (key.kind === 'list') c.fail('A list cannot be a key. For a computed key write "${name}".', start);
  return { kind: 'entry', key, bare, value: expression(c), span: c.span(start) };
}

function asEntry(c: Cursor, value: Entry | Expression): Entry | NodeOf<'placeholder'> {
  if (value.kind === 'entry' || value.kind === 'placeholder') return value;
  const { span } = value;
  if (value.kind !== 'name') return c.fail('This value needs a key, as in: key: value.', span);
  return { kind: 'entry', key: { kind: 'literal', value: value.name, span }, bare: true, value, span };
}
