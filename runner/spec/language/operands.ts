import { listOrComprehension, mapOrSet } from './collections.js';
import type { Cursor } from './cursor.js';
import { expression } from './expressions.js';
import { expectedFailure } from './failures.js';
import { httpRequest } from './http.js';
import { arrow, functionExpression } from './lambdas.js';
import { httpMethods } from './lexer.js';
import { query } from './queries.js';
import type { Argument, Expression } from './syntax.js';
import type { Token } from './token.js';
import { asPoll, awaited, pollBlock, waitUntil } from './waits.js';

const constants = new Map<string, number | boolean | null>(
  Object.entries({
    null: null,
    NULL: null,
    undefined: null,
    true: true,
    TRUE: true,
    false: false,
    FALSE: false,
    NaN,
    Infinity,
  }),
);

const reserved = new Set(
  'ASSERT IF ELSE FOR WHILE LOOP RETURN THROW TRY CATCH BREAK CONTINUE END AND OR IN IS WITH WHERE FAILS THROWS UNTIL'.split(
    ' ',
  ),
);

/** Expressions that start with a keyword. A reader that returns nothing leaves the word to be a name. */
const keywordForms = new Map<string, (c: Cursor) => Expression | undefined>([
  ['AWAIT', awaited],
  ['AWAIT_ALL', awaited],
  ['AWAIT_STATE', waitUntil],
  ['WAIT_FOR', waitUntil],
  ['WAIT', (c) => (c.sees(['WAIT', 'UNTIL']) ? waitUntil(c) : undefined)],
  ['POLL_UNTIL', pollBlock],
  ['AWAIT_ERROR', expectedFailure],
  ['EXPECT', (c) => (c.sees(['EXPECT', 'THROW']) ? expectedFailure(c) : undefined)],
  ['FUNCTION', functionExpression],
  ['ALL', query],
  ['ANY', query],
  ['FIND', query],
  ['FILTER', query],
]);

/** A value with its members, calls and indexes. */
export function operand(c: Cursor): Expression {
  const start = c.token;
  if (start.type === 'word' || start.key === '(') {
    if (c.peek(c.past(0)).key === '=>') return arrow(c);
    const form = httpMethods.has(start.key) ? httpRequest(c) : keywordForms.get(start.key)?.(c);
    if (form) return form;
  }
  let value = primary(c);
  for (;;) {
    const { key } = c.token;
    if (key === '.' && c.continues) {
      c.next();
      if (c.token.first) c.fail('Expected the name of a member after ".".', c.previous);
      value = { kind: 'member', object: value, name: c.word('the name of a member'), span: c.span(start) };
    } else if (key === '(' && c.touches) {
      const args = argumentList(c);
      value = asPoll(c, { kind: 'call', callee: value, args, span: c.span(start) });
    } else if (key === '[' && c.touches) {
      value = indexOrSlice(c, value, start);
    } else {
      return value;
    }
    c.link();
  }
}

function primary(c: Cursor): Expression {
  const token = c.token;
  if (token.type === 'word' && !reserved.has(token.key)) return nameOrConstant(c);
  if (token.type === 'text') return text(c);
  if (token.type === 'regex') return regex(c);
  if (token.key === '(') return c.inside(')', () => expression(c));
  if (token.key === '[') return listOrComprehension(c);
  if (token.key === '{') return mapOrSet(c);
  if (token.type === 'placeholder' || token.key === '...') {
    return { kind: 'placeholder', text: String(c.next().value), span: c.span(token) };
  }
  if (token.type === 'duration') return { kind: 'duration', milliseconds: Number(c.next().value), span: c.span(token) };
  if (token.type === 'number') return { kind: 'literal', value: c.next().value, span: c.span(token) };
  return c.unexpected('a value');
}

function nameOrConstant(c: Cursor): Expression {
  const start = c.token;
  const name = qualifiedName(c);
  const value = constants.get(name);
  const span = c.span(start);
  return value === undefined ? { kind: 'name', name, span } : { kind: 'literal', value, span };
}

/** The word at the cursor, and any that `::` joins to it. */
export function qualifiedName(c: Cursor): string {
  let name = String(c.next().value);
  while (c.take('::')) name += `::${c.word()}`;
  return name;
}

/** A string, a URL or a header's value, with the expressions inside it. */
export function text(c: Cursor): Expression {
  const start = c.token;
  const parts: Expression[] = [];
  for (;;) {
    if (c.token.type !== 'text') c.unexpected('text');
    const piece = c.next();
    const literal: Expression = { kind: 'literal', value: piece.value, span: c.span(piece) };
    if (piece === start && !piece.interpolates) return literal;
    if (piece.value !== '') parts.push(literal);
    if (!piece.interpolates) return { kind: 'template', parts, span: c.span(start) };
    parts.push(c.token.key === '{' ? c.inside('}', () => expression(c)) : c.nested(() => operand(c)));
  }
}

function regex(c: Cursor): Expression {
  const token = c.next();
  const source = String(token.value);
  const slash = source.lastIndexOf('/');
  const [pattern, flags] = [source.slice(1, slash), source.slice(slash + 1)];
  if (!/^[imsu]*$/.test(flags)) c.fail('A regular expression takes only the flags i, m, s and u.', token);
  try {
    new RegExp(pattern, flags);
  } catch (error) {
    c.fail(`${(error as Error).message}.`, token);
  }
  return { kind: 'regex', pattern, flags, span: c.span(token) };
}

export function argumentList(c: Cursor): Argument[] {
  if (!c.at('(')) c.expected('"("');
  return c.inside(')', () => c.separated(')', argument));
}

function argument(c: Cursor): Argument {
  const start = c.token;
  if (start.type !== 'word' || c.peek(1).key !== ':') {
    return { kind: 'argument', value: expression(c), span: c.span(start) };
  }
  c.skip(2);
  return { kind: 'argument', name: String(start.value), value: expression(c), span: c.span(start) };
}

function indexOrSlice(c: Cursor, object: Expression, start: Token): Expression {
  const fields = c.inside(']', () => {
    const from = c.at(':') ? undefined : expression(c);
    if (from && !c.at(':')) return { kind: 'index', object, index: from } as const;
    c.next();
    return { kind: 'slice', object, ...(from && { from }), ...(!c.at(']') && { to: expression(c) }) } as const;
  });
  return { ...fields, span: c.span(start) };
}
