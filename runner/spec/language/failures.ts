import { indented } from './blocks.js';
import type { Cursor } from './cursor.js';
import { expression, Level, operandAfter } from './expressions.js';
import type { Expression } from './syntax.js';
import type { Token } from './token.js';
import { withOptions } from './waits.js';

/** `AWAIT_ERROR future` or `EXPECT THROW creating Client(…)` */
export function expectedFailure(c: Cursor): Expression {
  const start = c.next();
  const awaits = start.key === 'AWAIT_ERROR';
  if (!awaits) {
    c.next();
    if (c.peek(1).type === 'word') c.takeWords('CREATING');
  }
  const value = operandAfter(c, Level.unary);
  const operand = awaits ? withTimeout(c, { kind: 'await', operand: value, span: c.span(start) }, start) : value;
  return { kind: 'fails', operand, checks: [], span: c.span(start) };
}

/** `operand` with the `FAILS WITH error` or `THROWS Type WITH:` that follows it, if one does. */
export function failureOf(c: Cursor, operand: Expression, start: Token): Expression | undefined {
  if (c.take('FAILS')) c.expect('WITH');
  else if (!c.take('THROWS')) return undefined;
  if (c.token.first) c.fail('Expected a name for the error on this line, as in: FAILS WITH error.', c.previous);
  const name = c.word('a name for the error');
  const error = /^[A-Z]/.test(name) ? { errorType: name } : { variable: name };
  if (!c.takeWords('WITH', ':')) {
    return { kind: 'fails', operand: withTimeout(c, operand, start), ...error, checks: [], span: c.span(start) };
  }
  const checks = indented(c, start.indent, check);
  if (checks.length === 0) c.fail('Expected a check of the error below this line.', c.previous);
  return { kind: 'fails', operand, ...error, checks, span: c.span(start) };
}

/** A `WITH timeout` at the end of the statement belongs to its `AWAIT`. */
function withTimeout(c: Cursor, operand: Expression, start: Token): Expression {
  if (operand.kind !== 'await' || operand.timeout || !c.at('WITH')) return operand;
  return { ...operand, ...withOptions(c, ['timeout']), span: c.span(start) };
}

function check(c: Cursor): Expression {
  c.margin = c.token.indent;
  return expression(c);
}
