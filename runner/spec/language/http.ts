import type { Cursor } from './cursor.js';
import { required } from './expressions.js';
import { text } from './operands.js';
import type { Expression, Header, NodeOf } from './syntax.js';

type Clauses = Pick<NodeOf<'http'>, 'body' | 'bodyFile' | 'headerMap' | 'timeout'>;

/** `POST https://…` and its `WITH` lines. Without a URL, the word is a name. */
export function httpRequest(c: Cursor): Expression | undefined {
  const variable = c.peek(1).type === 'word' && /^[a-z_]/.test(c.peek(1).key) && c.peek(1).key !== 'then';
  if ((c.peek(1).type !== 'text' && !variable) || c.peek(1).first) return undefined;
  const start = c.next();
  const url = variable ? required(c) : value(c);
  const headers: Header[] = [];
  const clauses: Clauses = {};
  while (c.take('WITH')) {
    const clause = c.token;
    if (c.take('<header>')) {
      headers.push({ kind: 'header', name: String(clause.value), value: value(c), span: c.span(clause) });
      continue;
    }
    const [what, read] = otherClause(c);
    const taken = what === 'body' ? (clauses.body ?? clauses.bodyFile) : clauses[what];
    if (taken) c.fail(`This request already has ${what === 'headerMap' ? 'a map of headers' : `a ${what}`}.`, clause);
    Object.assign(clauses, read);
  }
  return { kind: 'http', method: start.key, url, headers, ...clauses, span: c.span(start) };
}

/** Bare text, or an expression that starts with a string. */
const value = (c: Cursor): Expression => (/["'`]/.test(c.block.text.charAt(c.token.start)) ? required(c) : text(c));

function otherClause(c: Cursor): ['body' | 'headerMap' | 'timeout', Clauses] {
  if (c.take('<file>')) return ['body', inFile(c, text(c))];
  const what = c.takeWords('TIMEOUT') ? 'timeout' : c.takeWords('HEADERS') ? 'headerMap' : undefined;
  if (!what && !c.takeWords('BODY') && !c.takeWords('JSON', 'BODY'))
    c.expected('"body:", "body from", "timeout" or a header such as "Authorization:"');
  const from = !c.take(':') && c.takeWords('FROM');
  const given = required(c);
  if (what) return [what, { [what]: given }];
  return ['body', from && given.kind === 'literal' ? inFile(c, given) : { body: given }];
}

function inFile(c: Cursor, path: Expression): Clauses {
  if (path.kind !== 'literal' || path.value === '') return c.fail('Expected the plain path of a file.', path.span);
  return { bodyFile: String(path.value) };
}
