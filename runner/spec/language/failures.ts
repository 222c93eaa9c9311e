import { indented } from './blocks.js';
import { compared, intrinsic, memberNode, named } from './build.js';
import type { Cursor } from './cursor.js';
import { expression, Level, operandAfter, required } from './expressions.js';
import { argumentList } from './operands.js';
import type { Expression, Statement } from './syntax.js';
import type { Token } from './token.js';
import { atOption, withOptions } from './waits.js';

/** `AWAIT_ERROR future` or `EXPECT THROW creating Client(…)` */
export function expectedFailure(c: Cursor): Expression {
  const start = c.next();
  const awaits = start.key === 'AWAIT_ERROR';
  if (start.key === 'EXPECT') c.next();
  if (!awaits && c.peek(1).type === 'word') c.takeWords('CREATING');
  const value = operandAfter(c, Level.unary);
  const operand = awaits ? withTimeout(c, { kind: 'await', operand: value, span: c.span(start) }, start) : value;
  return { kind: 'fails', operand, checks: [], span: c.span(start) };
}

/** `operand` with the `FAILS WITH error` or `THROWS Type WITH:` that follows it, if one does. */
export function failureOf(c: Cursor, operand: Expression, start: Token): Expression | undefined {
  if (!['FAILS', 'THROWS', 'RAISES', 'REJECTS', 'FAILS_WITH'].some((key) => c.take(key))) return undefined;
  const verb = c.previous;
  const joins = !/^timeout$/i.test(c.peek(1).key) && c.peek(1).key !== ':' && c.take('WITH');
  if (c.token.first && (joins || verb.key === 'FAILS_WITH'))
    c.fail('Expected a name for the error on this line, as in: FAILS WITH error.', c.previous);
  const { fields, ...error } = describedError(c);
  if (fields.length > 0) error.variable ??= '<error>';
  const checks = fields.map(([name, value]) =>
    compared(memberNode(named(error.variable ?? '', value.span), name, value.span), '==', value, value.span),
  );
  if (c.take('WHERE')) checks.push(required(c));
  if (!c.takeWords('WITH', ':')) {
    return { kind: 'fails', operand: withTimeout(c, operand, start), ...error, checks, span: c.span(start) };
  }
  const below = indented(c, start.indent, check);
  if (below.length === 0) c.fail('Expected a check of the error below this line.', c.previous);
  return { kind: 'fails', operand, ...error, checks: [...checks, ...below], span: c.span(start) };
}

interface Described {
  errorType?: string;
  variable?: string;
  fields: [name: string, value: Expression][];
}

/** `error`, `ErrorInfo`, `ErrorInfo(code: 40160) AS error`, `error WITH code 40160`, `code 40160`, or nothing. */
function describedError(c: Cursor): Described {
  const error: Described = { fields: [] };
  const atField = (ahead: number): boolean => {
    const next = c.peek(ahead + 1);
    return (
      /^(?:code|statusCode)$/.test(c.peek(ahead).key) &&
      !next.first &&
      ([':', '=='].includes(next.key) || next.type === 'number')
    );
  };
  const atName = (): boolean =>
    c.token.type === 'word' && !c.token.first && !/^[A-Z_]+$/.test(c.token.key) && !atField(0);
  if (/^an?$/.test(c.token.key) && !c.peek(1).first && c.peek(1).type === 'word' && /[a-z]/.test(c.peek(1).key))
    c.next();
  if (atName() && /^[A-Z]/.test(c.token.key)) {
    error.errorType = c.word();
    for (const { name, value, span } of c.touches && c.at('(') ? argumentList(c) : [])
      error.fields.push([name ?? c.fail('Name this field of the error, as in: code: 40160.', span), value]);
    if (c.takeWords('AS') && !atName()) c.expected('a name for the error');
  }
  if (atName()) error.variable = c.word();
  if (c.at('WITH') && atField(1)) c.next();
  while (c.continues && atField(0)) {
    const name = c.word();
    if (!c.take(':')) c.take('==');
    error.fields.push([name, operandAfter(c, Level.range)]);
    if ((c.at('AND') || c.at(',')) && atField(1)) c.next();
  }
  return error;
}

/** The check that `operand SUCCEEDS` or `DOES NOT THROW`, if the cursor goes on so. */
export function successOf(c: Cursor, operand: Expression, start: Token): Statement | undefined {
  const said = c.take('SUCCEEDS') || ['THROW', 'FAIL', 'RAISE'].some((verb) => c.takeWords('DOES', 'NOT', verb));
  if (!said) return undefined;
  if (operand.kind !== 'call' && operand.kind !== 'await') c.fail('Only a call or an AWAIT can succeed.', operand.span);
  const span = c.span(start);
  return { kind: 'assert', condition: intrinsic('succeeds', [operand], span), span };
}

/** A `WITH timeout` at the end of the statement belongs to its `AWAIT`. */
function withTimeout(c: Cursor, operand: Expression, start: Token): Expression {
  if (operand.kind !== 'await' || operand.timeout || !atOption(c)) return operand;
  return { ...operand, ...withOptions(c, ['timeout']), span: c.span(start) };
}

function check(c: Cursor): Expression {
  c.margin = c.token.indent;
  return expression(c);
}
