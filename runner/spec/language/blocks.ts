import type { Cursor } from './cursor.js';
import { statement } from './statements.js';
import type { Statement } from './syntax.js';
import { isCloser } from './token.js';

/** The lines at the indentation of the cursor's line, up to an outdented line, or a bracket or comma that is not theirs. */
export function lines<T>(c: Cursor, read: (c: Cursor) => T): T[] {
  const { margin, bracketed } = c;
  const items: T[] = [];
  const { indent } = c.token;
  c.bracketed = false;
  for (;;) {
    items.push(read(c));
    const separated = !c.token.first && c.token.key === ';';
    if (separated) c.next();
    const { token } = c;
    if (token.type === 'end' || isCloser(token) || token.key === ',') break;
    if (!token.first) {
      if (!separated) c.unexpected('the end of the line');
    } else if (token.indent < indent) break;
    else if (token.indent > indent) misindented(c);
  }
  c.margin = margin;
  c.bracketed = bracketed;
  return items;
}

export function misindented(c: Cursor): never {
  if (c.token.type === 'invalid') c.unexpected('a statement');
  c.fail('This line is not indented like the statements around it, and does not continue the line above.');
}

/** The lines indented deeper than `parent`. There may be none if a comment stands in their place. */
export function indented<T>(c: Cursor, parent: number, read: (c: Cursor) => T): T[] {
  const { token, previous } = c;
  if (!token.first) c.unexpected('the end of the line');
  if (token.indent > parent && !isCloser(token)) return lines(c, read);
  if (token.commentIndent <= parent) c.fail('Expected an indented block below this line.', previous);
  return [];
}

/** `:`, `THEN` or `DO`, then an indented block or one statement; or a block alone, indented or in braces. */
export function suite(c: Cursor, parent: number): Statement[] {
  if (!c.token.first && c.token.key === '{') return braced(c);
  if (c.takeWords('THEN') || c.takeWords('DO')) c.takeWords(':');
  else if (!c.token.first && !c.take(':') && c.previous.key !== 'ELSE') c.expected('":"');
  if (c.token.first) return indented(c, parent, statement);
  const { margin } = c;
  const only = statement(c);
  c.margin = margin;
  // In `IF a: b; c` a reader cannot tell whether c depends on a.
  if (c.at(';') && !c.peek(1).first) c.fail('Put these statements on lines of their own.');
  return [only];
}

/** Statements between braces. */
export function braced(c: Cursor): Statement[] {
  return c.inside('}', () => {
    c.enclosed = false;
    if (c.at('}') || c.token.type === 'end') return [];
    const body = lines(c, statement);
    if (c.token.first && c.token.indent >= 0 && !isCloser(c.token)) misindented(c);
    return body;
  });
}
