import type { Cursor } from './cursor.js';
import type { Binding } from './syntax.js';

/** `x`, `a, b`, `[a, b]`, `(a, b)` or `{ a, b: name }` */
export function binding(c: Cursor): Binding {
  const start = c.token;
  const closer = start.key === '{' ? '}' : start.key === '[' ? ']' : start.key === '(' ? ')' : undefined;
  if (closer === '}') {
    const pairs = c.inside(closer, () => c.separated(closer, () => renaming(c)));
    const [fields, names] = [pairs.map(([field]) => field), pairs.map(([, name]) => name)];
    const renames = fields.some((field, index) => field !== names[index]);
    return { kind: 'destructure', by: 'name', names, ...(renames && { fields }), span: c.span(start) };
  }
  if (closer) {
    const names = c.inside(closer, () => c.separated(closer, () => c.word()));
    return { kind: 'destructure', by: 'position', names, span: c.span(start) };
  }
  if (start.type !== 'word') c.unexpected('a name');
  const name = String(c.next().value);
  if (!c.at(',')) return { kind: 'name', name, span: c.span(start) };
  const names = [name];
  while (c.take(',')) names.push(c.word());
  return { kind: 'destructure', by: 'position', names, span: c.span(start) };
}

function renaming(c: Cursor): [field: string, name: string] {
  const field = c.token.type === 'text' && c.peek(1).key === ':' ? String(c.next().value) : c.word();
  return [field, c.take(':') || c.takeWords('AS') ? c.word() : field];
}

/** Whether the statement at the cursor assigns to several names. */
export function startsDestructuring(c: Cursor): boolean {
  return c.token.partner >= 0 ? c.peek(c.past(0)).key === '=' : namesAssigned(c, 0);
}

/** Whether `a, b =` starts `from` tokens ahead. */
export function namesAssigned(c: Cursor, from: number): boolean {
  let ahead = from;
  while (c.peek(ahead).type === 'word' && c.peek(ahead + 1).key === ',' && !c.peek(ahead + 2).first) ahead += 2;
  return ahead > from && c.peek(ahead + 1).key === '=';
}
