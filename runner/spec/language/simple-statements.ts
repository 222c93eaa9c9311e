import type { Cursor } from './cursor.js';
import { expression, required } from './expressions.js';
import { failureOf } from './failures.js';
import type { Expression, Statement, Target } from './syntax.js';
import { isCloser, type Token } from './token.js';
import { awaitedTest } from './waits.js';

type Reader = (c: Cursor, start: Token) => Statement;

/** Statements that start with a keyword, and may end with an `IF` that guards them. */
const keywordStatements = new Map<string, Reader>([
  ['ASSERT', assertion],
  ['RETURN', returned],
  ['THROW', (c, start) => ({ kind: 'throw', value: required(c), span: c.span(start) })],
  ['BREAK', jump],
  ['CONTINUE', jump],
  ['PASS', (c, start) => ({ kind: 'pass', span: c.span(start) })],
]);

/** Statements that are a word, a space and one operand. Without the operand the word is a name. */
const commands = new Map<string, Reader>([
  ['WAIT', commandCall],
  ['LOG', commandCall],
  ['FAIL', commandCall],
  ['ADVANCE_TIME', commandCall],
  ['late', cleared],
  ['CLEAR', cleared],
]);

const effects = new Set<Expression['kind']>(['call', 'await', 'wait', 'fails', 'http', 'placeholder']);

export function hasEffect(value: Expression): boolean {
  return effects.has(value.kind);
}

/** A statement that holds no block. With `mayBeValue`, it may be any expression: the result of an arrow function. */
export function simpleStatement(c: Cursor, mayBeValue: boolean): Statement {
  const start = c.token;
  const isPass = start.key === 'pass' && endsStatement(c.peek(1)) && !mayBeValue;
  const keyword = keywordStatements.get(isPass ? 'PASS' : start.key);
  if (keyword) return guarded(c, keyword(c, c.next()), start);
  const command = commands.get(start.key);
  if (command && startsOperand(c.peek(1))) return command(c, c.next());

  const value = expression(c);
  const assigned = assignment(c, value, start);
  if (assigned) return assigned;
  const result = failureOf(c, value, start) ?? (mayBeValue ? value : awaitedTest(c, value, start));
  if (!mayBeValue && !hasEffect(result) && endsStatement(c.token)) {
    c.fail('This line does nothing with its value. To check it, start the line with ASSERT.', start);
  }
  return { kind: 'expression', expression: result, span: c.span(start) };
}

function startsOperand(token: Token): boolean {
  return !token.first && token.type !== 'symbol' && token.key !== 'UNTIL';
}

function endsStatement(token: Token): boolean {
  return token.first || isCloser(token) || token.key === ',' || token.key === ';';
}

function guarded(c: Cursor, guardedStatement: Statement, start: Token): Statement {
  if (c.token.first || !c.take('IF')) return guardedStatement;
  return { kind: 'if', condition: required(c), then: [guardedStatement], otherwise: [], span: c.span(start) };
}

function assertion(c: Cursor, start: Token): Statement {
  const condition = required(c);
  const failure = failureOf(c, condition, start);
  const span = c.span(start);
  return failure ? { kind: 'expression', expression: failure, span } : { kind: 'assert', condition, span };
}

function returned(c: Cursor, start: Token): Statement {
  const bare = c.token.first ? !c.continues || isCloser(c.token) : endsStatement(c.token) || c.token.key === 'IF';
  return { kind: 'return', ...(!bare && { value: expression(c) }), span: c.span(start) };
}

function jump(c: Cursor, start: Token): Statement {
  if (!c.inLoop) c.fail(`${start.key} is outside any loop.`, start);
  return { kind: start.key === 'BREAK' ? 'break' : 'continue', span: c.span(start) };
}

function commandCall(c: Cursor, start: Token): Statement {
  const callee: Expression = { kind: 'name', name: start.key, span: c.span(start) };
  const value = expression(c);
  const span = c.span(start);
  const call: Expression = { kind: 'call', callee, args: [{ kind: 'argument', value, span: value.span }], span };
  return { kind: 'expression', expression: call, span };
}

function cleared(c: Cursor, start: Token): Statement {
  const value: Expression = { kind: 'literal', value: null, span: c.span(start) };
  return { kind: 'assign', target: asTarget(c, expression(c)), value, span: c.span(start) };
}

function assignment(c: Cursor, left: Expression, start: Token): Statement | undefined {
  const { key, first } = c.token;
  if (first || !['=', '+=', '-=', '++', '--'].includes(key)) return undefined;
  const target = asTarget(c, left);
  const sign = c.next();
  const right: Expression =
    key === '++' || key === '--' ? { kind: 'literal', value: 1, span: c.span(sign) } : required(c);
  const span = c.span(start);
  if (key === '=') return { kind: 'assign', target, value: right, span };
  const operator = key.startsWith('+') ? '+' : '-';
  return { kind: 'assign', target, value: { kind: 'arithmetic', operator, left, right, span }, span };
}

function asTarget(c: Cursor, value: Expression): Target {
  if (value.kind === 'name' || value.kind === 'member' || value.kind === 'index') return value;
  return c.fail('Only a name, a member or an item can be assigned. To compare, write ==.', value.span);
}
