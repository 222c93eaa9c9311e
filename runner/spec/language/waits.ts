import { intrinsic } from './build.js';
import type { Cursor } from './cursor.js';
import { Level, operandAfter, required } from './expressions.js';
import { blockLambda } from './lambdas.js';
import { argumentList } from './operands.js';
import type { Argument, Expression, NodeOf, Span } from './syntax.js';
import type { Token } from './token.js';

type Wait = NodeOf<'wait'>;
type Option = 'condition' | 'timeout' | 'interval';
type Options = Partial<Record<Option, Expression>>;

const pollForms = new Map<string, Wait['form']>([
  ['poll_until', 'poll'],
  ['pollUntil', 'poll'],
  ['POLL_UNTIL', 'poll'],
  ['poll_until_success', 'pollSuccess'],
  ['pollUntilSuccess', 'pollSuccess'],
]);

/** `AWAIT x`, `AWAIT_ALL xs` or `AWAIT UNTIL test` */
export function awaited(c: Cursor): Expression {
  if (c.sees(['AWAIT', 'UNTIL']) || c.sees(['AWAIT', 'STATE'])) return waitUntil(c);
  const start = c.next();
  const several =
    c.sees(['ALL']) &&
    (c.peek(1).key === '[' || c.peek(1).key === '(' || (c.peek(1).type === 'word' && c.peek(2).key !== 'IN')) &&
    c.take('ALL');
  const operand = operandAfter(c, Level.unary);
  const all = (several || start.key === 'AWAIT_ALL') && ({ all: true } as const);
  return { kind: 'await', operand, ...all, ...withOptions(c, ['timeout']), span: c.span(start) };
}

/** `AWAIT_STATE test`, `AWAIT UNTIL test`, `WAIT UNTIL test` or `WAIT_FOR test` */
export function waitUntil(c: Cursor): Expression {
  const start = c.next();
  const second = ['AWAIT', 'WAIT', 'POLL'].includes(start.key) ? c.next() : start;
  const test = required(c);
  if (test.kind === 'duration') return intrinsic('wait', [test], c.span(start));
  return waitFor(c, test, start, second.key.endsWith('STATE'));
}

/** The statement `AWAIT count == 3` as `AWAIT UNTIL count == 3`. Any other statement as it is. */
export function awaitedTest(c: Cursor, value: Expression, start: Token): Expression {
  const test = start.key === 'AWAIT' && withoutAwait(value);
  return test ? waitFor(c, test, start) : value;
}

/** A test that starts with `AWAIT`, less that word. */
function withoutAwait(test: Expression): Expression | undefined {
  if (test.kind === 'compare' && test.left.kind === 'await') return { ...test, left: test.left.operand };
  if (test.kind === 'is' && test.subject.kind === 'await') return { ...test, subject: test.subject.operand };
  if (test.kind !== 'not' && test.kind !== 'logical') return undefined;
  const inner = withoutAwait(test.kind === 'not' ? test.operand : test.left);
  return inner && (test.kind === 'not' ? { ...test, operand: inner } : { ...test, left: inner });
}

function waitFor(c: Cursor, left: Expression, start: Token, ofState = false): Expression {
  const { condition: right, ...timing } = withOptions(c, ['timeout', 'interval', 'condition']);
  const condition: Expression = right ? { kind: 'logical', operator: 'and', left, right, span: c.span(start) } : left;
  const form = ofState ? 'state' : start.key === 'POLL' ? 'poll' : 'until';
  return { kind: 'wait', form, condition, ...timing, span: c.span(start) };
}

/** `POLL_UNTIL(timeout: 5s):` above a block. */
export function pollBlock(c: Cursor): Expression | undefined {
  if (c.peek(1).key !== '(' || c.peek(c.past(1)).key !== ':') return undefined;
  const start = c.next();
  const args = argumentList(c);
  const value = blockLambda(c, [], c.token);
  return poll(c, 'poll', [...args, { kind: 'argument', value, span: value.span }], c.span(start));
}

/** A call of `poll_until` or its like as a wait, since its condition is evaluated many times. Any other call as it is. */
export function asPoll(c: Cursor, call: NodeOf<'call'>): Expression {
  const form = call.callee.kind === 'name' && pollForms.get(call.callee.name);
  return form ? poll(c, form, call.args, call.span) : call;
}

function poll(c: Cursor, form: Wait['form'], args: Argument[], span: Span): Wait {
  const options: Options = {};
  for (const argument of args) setOption(c, options, ['condition', 'timeout', 'interval'], argument);
  const { condition = c.fail('This poll has no condition.', span), ...timing } = options;
  return { kind: 'wait', form, condition, ...timing, span };
}

export const atOption = (c: Cursor): boolean => c.at('WITH') || c.at('WITHIN') || c.at('within') || c.at('TIMEOUT');

/** The `WITH name: value` clauses at the cursor. The colon may be left out, and `WITHIN 5s` is a timeout. */
export function withOptions(c: Cursor, allowed: Option[]): Options {
  const options: Options = {};
  const listed = (): boolean =>
    Object.keys(options).length > 0 &&
    !c.bracketed &&
    c.at(',') &&
    allowed.some((name) => name === c.peek(1).key) &&
    c.peek(2).key === ':';
  while (atOption(c) || listed()) {
    const keyword = c.next();
    const start = c.token;
    const names = keyword.key === 'WITH' || keyword.key === ',';
    if (names) c.takeWords('A');
    const name = names ? c.word(allowed.join(' or ')) : 'timeout';
    if (!c.take(':') && !c.take('=')) c.takeWords('OF');
    setOption(c, options, allowed, { kind: 'argument', name, value: required(c), span: c.span(start) });
  }
  return options;
}

function setOption(c: Cursor, options: Options, allowed: Option[], { name, value, span }: Argument): void {
  const option = allowed.find((each) => each === (name?.toLowerCase() ?? 'condition'));
  if (!option) c.fail(`This wait has no option "${name}". It takes: ${allowed.join(', ')}.`, span);
  if (options[option]) c.fail(`This wait already has its ${option}. Name each option once, as in timeout: 5s.`, span);
  options[option] = value;
}
