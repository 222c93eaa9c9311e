import type { Cursor } from './cursor.js';
import { required } from './expressions.js';
import { text } from './operands.js';
import type { Expression, Header, NodeOf } from './syntax.js';

type Body = Pick<NodeOf<'http'>, 'body' | 'bodyFile'>;

/** `POST https://…` and its `WITH` lines. Without a URL, the word is a name. */
export function httpRequest(c: Cursor): Expression | undefined {
  if (c.peek(1).type !== 'text' || c.peek(1).first) return undefined;
  const start = c.next();
  const url = text(c);
  const headers: Header[] = [];
  let body: Body | undefined;
  while (c.take('WITH')) {
    const clause = c.token;
    if (c.take('<header>')) {
      headers.push({ kind: 'header', name: String(clause.value), value: text(c), span: c.span(clause) });
    } else {
      if (body) c.fail('This request already has a body.');
      body = bodyClause(c);
    }
  }
  return { kind: 'http', method: start.key, url, headers, ...body, span: c.span(start) };
}

function bodyClause(c: Cursor): Body {
  if (c.takeWords('BODY', ':')) return { body: required(c) };
  if (!c.take('<file>')) c.expected('"body:", "body from" or a header such as "Authorization:"');
  const path = text(c);
  if (path.kind !== 'literal' || path.value === '') return c.fail('Expected the plain path of a file.', path.span);
  return { bodyFile: String(path.value) };
}
