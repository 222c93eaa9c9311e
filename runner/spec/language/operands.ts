import { pastType, pastTypeArguments } from './annotations.js';
import { ifNull, intrinsic, literal, once } from './build.js';
import { comprehension, listOrComprehension, mapOrSet, startsSpread } from './collections.js';
import type { Cursor } from './cursor.js';
import { expression, Level, operandAfter, required } from './expressions.js';
import { expectedFailure } from './failures.js';
import { httpRequest } from './http.js';
import { arrow, functionExpression, lambdaKeyword, startsArrow } from './lambdas.js';
import { httpMethods } from './lexer.js';
import { query, queryOperators } from './queries.js';
import type { Argument, Expression } from './syntax.js';
import type { Token } from './token.js';
import { asPoll, awaited, pollBlock, waitUntil } from './waits.js';

const constants = new Map<string, number | boolean | null>(
  Object.entries({
    null: null,
    NULL: null,
    undefined: null,
    nil: null,
    None: null,
    True: true,
    False: false,
    true: true,
    TRUE: true,
    false: false,
    FALSE: false,
    NaN,
    Infinity,
  }),
);

const reserved = new Set(
  'ASSERT IF ELSE FOR WHILE LOOP RETURN THROW TRY CATCH BREAK CONTINUE END AND OR IN IS WITH WHERE FAILS THROWS UNTIL THEN'.split(
    ' ',
  ),
);

/** Expressions that start with a keyword. A reader that returns nothing leaves the word to be a name. */
const keywordForms = new Map<string, (c: Cursor) => Expression | undefined>([
  ['AWAIT', awaited],
  ['AWAIT_ALL', awaited],
  ['AWAIT_STATE', waitUntil],
  ['WAIT_FOR', waitUntil],
  ['ASSERT_EVENTUALLY', waitUntil],
  ['WAIT_UNTIL', waitUntil],
  ['AWAIT_UNTIL', waitUntil],
  ['WAIT', (c) => (c.seesPhrase(['WAIT', 'UNTIL'], false) || c.sees(['WAIT', 'FOR']) ? waitUntil(c) : undefined)],
  ['POLL_UNTIL', pollBlock],
  ['AWAIT_ERROR', expectedFailure],
  ['EXPECT', (c) => (/^(?:THROWS?|ERROR)$/.test(c.peek(1).key) ? expectedFailure(c) : undefined)],
  ['EXPECT_THROW', expectedFailure],
  ['EXPECT_THROWS', expectedFailure],
  ['ASSERT_THROWS', expectedFailure],
  ['EXPECT_ERROR', expectedFailure],
  ['FUNCTION', functionExpression],
  ['POLL', (c) => (c.sees(['POLL', 'UNTIL']) ? waitUntil(c) : undefined)],
  ['FOR', (c) => (c.sees(['FOR', 'ALL']) || c.sees(['FOR', 'EACH']) ? (c.next(), query(c)) : undefined)],
  ['lambda', lambdaKeyword],
  ['IF', ifThenElse],
  ['EITHER', eitherOr],
  ...['ASYNC', 'new', 'NEW', 'LISTEN'].map((key) => [key, withoutPrefix] as const),
]);

/** A word that adds nothing to the value after it. */
function withoutPrefix(c: Cursor): Expression | undefined {
  const { type, key, first } = c.peek(1);
  if (first || (type === 'word' ? reserved.has(key) : key !== '(' || c.token.key !== 'ASYNC')) return undefined;
  c.next();
  return c.nested(() => operand(c));
}

function ifThenElse(c: Cursor): Expression {
  const start = c.next();
  const condition = required(c);
  if (!c.take('THEN') && !c.take('then')) c.expected('THEN, as in: IF test THEN a ELSE b');
  const then = c.nested(() => required(c));
  c.expect('ELSE');
  return { kind: 'conditional', condition, then, otherwise: c.nested(() => required(c)), span: c.span(start) };
}

function eitherOr(c: Cursor): Expression {
  const start = c.next();
  const test = operandAfter(c, Level.or);
  return test.kind === 'logical' && test.operator === 'or' ? test : c.fail('This EITHER has no OR.', start);
}

/** A value with its members, calls and indexes. */
export function operand(c: Cursor): Expression {
  const start = c.token;
  if (start.type === 'word' || start.key === '(') {
    if (startsArrow(c)) return arrow(c);
    const read = httpMethods.has(start.key)
      ? httpRequest
      : queryOperators.has(start.key)
        ? query
        : keywordForms.get(start.key);
    const form = read?.(c);
    if (form) return form;
  }
  return chain(c, primary(c), start);
}

/** @param guarded The cursor is at a `?.` whose object is known not to be null. */
function chain(c: Cursor, head: Expression, start: Token, guarded = false): Expression {
  for (let value = head; ;) {
    const { key } = c.token;
    if (key === '?.' && c.continues && !(guarded && value === head)) {
      return once(value, (held) => {
        const rest = c.nested(() => chain(c, held, start, true));
        return ifNull(held, literal(null, held.span), rest, rest.span);
      });
    } else if (key === '!' && c.touches) {
      c.next();
      value = intrinsic('present', [value], c.span(start));
    } else if (key === '<' && c.peek(pastTypeArguments(c, 0)).key === '(') {
      c.skip(pastTypeArguments(c, 0));
    } else if ((key === 'as' || key === 'AS') && !c.token.first && pastType(c, 1) > 0) {
      c.skip(pastType(c, 1));
    } else if (key === '?.' && c.continues && c.peek(1).key === '[') {
      c.next();
      value = indexOrSlice(c, value, start);
    } else if ((key === '.' || key === '?.') && c.continues) {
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
  if (token.key === '(') return bracketed(c);
  // Dart's `<String>[]`.
  if (token.type === 'placeholder' && c.peek(1).start === token.end && ['[', '{'].includes(c.peek(1).key)) {
    c.next();
    return primary(c);
  }
  if (token.key === '[') return listOrComprehension(c);
  if (token.key === '{') return mapOrSet(c);
  if (token.type === 'placeholder' || token.key === '...') {
    return { kind: 'placeholder', text: String(c.next().value), span: c.span(token) };
  }
  if (token.type === 'duration') return { kind: 'duration', milliseconds: Number(c.next().value), span: c.span(token) };
  if (token.type === 'number') return { kind: 'literal', value: c.next().value, span: c.span(token) };
  return c.unexpected('a value');
}

/** `(a)`, or a list: `(a, b)` and `(x FOR x IN xs)`. */
function bracketed(c: Cursor): Expression {
  const start = c.token;
  const read = c.inside(')', () => {
    const first = expression(c);
    return c.at('FOR') ? comprehension(c, first, start) : c.at(',') ? c.separated(')', expression, [first]) : first;
  });
  return Array.isArray(read) ? { kind: 'list', items: read, span: c.span(start) } : read;
}

function nameOrConstant(c: Cursor): Expression {
  const start = c.token;
  if (c.sees(['Ably', '.']) && /^[A-Z]/.test(c.peek(2).key)) c.skip(2);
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

/** Where no block can follow, `(a) { … }` is Dart's function. */
export const valueOrFunction = (c: Cursor): Expression =>
  c.token.key === '(' && startsArrow(c, true) ? arrow(c) : expression(c);

/** `1`, `name: 1`, `name = 1`, `...more`, or a comprehension with no brackets of its own. */
function argument(c: Cursor): Argument {
  const start = c.token;
  if (startsSpread(c)) {
    c.next();
    return { kind: 'argument', value: expression(c), spread: true, span: c.span(start) };
  }
  const named = start.type === 'word' && start.key !== 'lambda' && [':', '='].includes(c.peek(1).key);
  if (named) c.skip(2);
  const first = c.token;
  const written = valueOrFunction(c);
  const value = c.at('FOR') ? comprehension(c, written, first) : written;
  return { kind: 'argument', ...(named && { name: String(start.value) }), value, span: c.span(start) };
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
