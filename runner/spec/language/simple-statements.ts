import { called, ifNull, intrinsic, literal, memberNode, performed } from './build.js';
import type { Cursor } from './cursor.js';
import { expression, required } from './expressions.js';
import { failureOf, successOf } from './failures.js';
import { valueOrFunction } from './operands.js';
import type { ArithmeticOperator, Expression, Statement, Target } from './syntax.js';
import { isCloser, type Token } from './token.js';
import { awaitedTest, waitUntil } from './waits.js';

type Reader = (c: Cursor, start: Token) => Statement;

/** Statements that start with a keyword, and may end with an `IF` that guards them. */
const keywordStatements = new Map<string, Reader>([
  ['ASSERT', assertion],
  ['RETURN', returned],
  ['VERIFY', assertion],
  ['EXPECT', assertion],
  ['THROW', thrown],
  ['RAISE', thrown],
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
  ['SLEEP', commandCall],
  ['CLOSE_CLIENT', commandCall],
  ['SET', setTo],
  ['APPEND', appended],
  ['ADD', appended],
  ['INCREMENT', stepped],
  ['DECREMENT', stepped],
  ['DELETE', deleted],
  ['delete', deleted],
  ['del', deleted],
  ['late', cleared],
  ['CLEAR', cleared],
]);

const effects = new Set<Expression['kind']>(['call', 'await', 'wait', 'fails', 'http', 'placeholder']);

export function hasEffect(value: Expression): boolean {
  // `a?.b()` is a conditional, perhaps inside the comprehension that holds `a`.
  if (value.kind === 'index' && value.object.kind === 'comprehension') return hasEffect(value.object.value);
  if (value.kind === 'conditional') return value.then.kind === 'literal' && hasEffect(value.otherwise);
  return effects.has(value.kind);
}

/** A statement that holds no block. With `mayBeValue`, it may be any expression: the result of an arrow function. */
export function simpleStatement(c: Cursor, mayBeValue: boolean): Statement {
  const start = c.token;
  const isPass = start.key === 'pass' && endsStatement(c.peek(1)) && !mayBeValue;
  const expectsFailure = start.key === 'EXPECT' && /^(?:THROWS?|ERROR)$/.test(c.peek(1).key);
  const keyword = expectsFailure ? undefined : keywordStatements.get(isPass ? 'PASS' : start.key);
  if (keyword) return guarded(c, keyword(c, c.next()), start);
  const command = commands.get(start.key);
  const requests = start.key === 'DELETE' && c.peek(1).type === 'text';
  if (command && startsOperand(c.peek(1)) && !requests) return guarded(c, command(c, c.next()), start);

  const value = expression(c);
  const assigned = assignment(c, value, start);
  if (assigned) return assigned;
  const success = successOf(c, value, start);
  if (success) return success;
  const result = failureOf(c, value, start) ?? (mayBeValue ? value : awaitedTest(c, value, start));
  if (!mayBeValue && !hasEffect(result) && endsStatement(c.token)) {
    c.fail('This line does nothing with its value. To check it, start the line with ASSERT.', start);
  }
  return { kind: 'expression', expression: result, span: c.span(start) };
}

function startsOperand(token: Token): boolean {
  return !token.first && token.type !== 'symbol' && !/^(?:UNTIL|FOR)$/i.test(token.key);
}

function endsStatement(token: Token): boolean {
  return token.first || isCloser(token) || token.key === ',' || token.key === ';';
}

function guarded(c: Cursor, guardedStatement: Statement, start: Token): Statement {
  if (c.token.first || !c.take('IF')) return guardedStatement;
  return { kind: 'if', condition: required(c), then: [guardedStatement], otherwise: [], span: c.span(start) };
}

function assertion(c: Cursor, start: Token): Statement {
  if (c.peek(1).type === 'word' && !c.peek(1).first && c.token.key === 'THAT') c.next();
  if (c.at('EVENTUALLY')) return performed(waitUntil(c));
  const opener = c.token;
  const written = required(c);
  // `assert(test, "why")`
  const [first, why, more] = opener.key === '(' && written.kind === 'list' ? written.items : [];
  const explained = !more && (why?.kind === 'template' || (why?.kind === 'literal' && typeof why.value === 'string'));
  const condition = forAll(c, (explained && first) || written, opener);
  const success = successOf(c, condition, start);
  if (success) return success;
  const failure = failureOf(c, condition, start);
  // `ASSERT test, "why"`: the text is for the reader.
  if (!c.enclosed && c.at(',') && c.peek(1).type === 'text' && !c.peek(1).first) {
    c.next();
    expression(c);
  }
  const span = c.span(start);
  return failure ? { kind: 'expression', expression: failure, span } : { kind: 'assert', condition, span };
}

function returned(c: Cursor, start: Token): Statement {
  const bare = c.token.first ? !c.continues || isCloser(c.token) : endsStatement(c.token) || c.token.key === 'IF';
  if (bare) return { kind: 'return', span: c.span(start) };
  const first = c.token;
  const items = [expression(c)];
  // `RETURN a, b`. Inside brackets, the comma would end the function.
  while (c.at(',') && !c.peek(1).first && !c.enclosed && c.take(',')) items.push(expression(c));
  const value: Expression = items.length > 1 ? { kind: 'list', items, span: c.span(first) } : items[0]!;
  return { kind: 'return', value, span: c.span(start) };
}

/** `test FOR ALL x IN xs` */
function forAll(c: Cursor, condition: Expression, start: Token): Expression {
  if (!c.takeWords('FOR', 'ALL') && !c.takeWords('FOR', 'EACH') && !c.takeWords('FOR', 'EVERY')) return condition;
  const variable = c.word();
  c.expect('IN');
  return { kind: 'query', operator: 'all', variable, source: required(c), condition, span: c.span(start) };
}

function thrown(c: Cursor, start: Token): Statement {
  return { kind: 'throw', value: required(c), span: c.span(start) };
}

/** `SET x = 1` or `SET x TO 1` */
function setTo(c: Cursor, start: Token): Statement {
  const target = asTarget(c, expression(c));
  if (!c.takeWords('TO')) c.expect('=');
  return { kind: 'assign', target, value: required(c), span: c.span(start) };
}

/** `APPEND x TO xs` */
function appended(c: Cursor, start: Token): Statement {
  const item = expression(c);
  if (!c.takeWords('TO')) c.expected(`TO, as in: ${start.key} item TO list`);
  const list = required(c);
  return performed(called(memberNode(list, 'append', list.span), [item], c.span(start)));
}

/** `INCREMENT x`, perhaps `BY 2` */
function stepped(c: Cursor, start: Token): Statement {
  const left = expression(c);
  const right = c.takeWords('BY') ? required(c) : literal(1, left.span);
  const [span, operator] = [c.span(start), start.key === 'INCREMENT' ? '+' : '-'] as const;
  return {
    kind: 'assign',
    target: asTarget(c, left),
    value: { kind: 'arithmetic', operator, left, right, span },
    span,
  };
}

/** `DELETE map[key]` or `DELETE map.key` */
function deleted(c: Cursor, start: Token): Statement {
  const entry = expression(c);
  if (entry.kind !== 'member' && entry.kind !== 'index') c.fail(`Write ${start.key} map[key].`, entry.span);
  const key = entry.kind === 'member' ? literal(entry.name, entry.span) : entry.index;
  return performed(intrinsic('delete', [entry.object, key], c.span(start)));
}

function jump(c: Cursor, start: Token): Statement {
  if (!c.inLoop) c.fail(`${start.key} is outside any loop.`, start);
  return { kind: start.key === 'BREAK' ? 'break' : 'continue', span: c.span(start) };
}

function commandCall(c: Cursor, start: Token): Statement {
  const callee: Expression = { kind: 'name', name: start.key, span: c.span(start) };
  if (start.key === 'ADVANCE_TIME' && c.peek(1).type !== 'symbol') c.takeWords('BY');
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
  const { key } = c.token;
  if (c.token.first || !['=', '+=', '-=', '*=', '/=', '|=', '??=', '++', '--'].includes(key)) return undefined;
  const target = asTarget(c, left);
  const sign = c.next();
  const first = c.token;
  const steps = key === '++' || key === '--';
  const given = steps ? literal(1, c.span(sign)) : c.continues ? valueOrFunction(c) : required(c);
  // `error = AWAIT f() FAILS`. With a name after FAILS too, the variable might be meant for the result.
  const right = (key === '=' && c.at('FAILS') && c.peek(1).first && failureOf(c, given, first)) || given;
  const span = c.span(start);
  if (key === '=') return { kind: 'assign', target, value: right, span };
  if (key === '??=') return { kind: 'assign', target, value: ifNull(left, right, left, span), span };
  const operator = key[0] as ArithmeticOperator;
  return { kind: 'assign', target, value: { kind: 'arithmetic', operator, left, right, span }, span };
}

function asTarget(c: Cursor, value: Expression): Target {
  if (value.kind === 'name' || value.kind === 'member' || value.kind === 'index') return value;
  return c.fail('Only a name, a member or an item can be assigned. To compare, write ==.', value.span);
}
