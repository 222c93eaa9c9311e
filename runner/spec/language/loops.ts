import { binding } from './bindings.js';
import { suite } from './blocks.js';
import { literal, negated } from './build.js';
import type { Cursor } from './cursor.js';
import { required } from './expressions.js';
import type { Binding, Expression, Statement } from './syntax.js';
import type { Token } from './token.js';

function loopBody(c: Cursor, start: Token): Statement[] {
  const { inLoop } = c;
  c.inLoop = true;
  const body = suite(c, start.indent);
  c.inLoop = inLoop;
  return body;
}

function looping(c: Cursor, condition: Expression, start: Token): Statement {
  return { kind: 'while', condition, body: loopBody(c, start), span: c.span(start) };
}

export const whileLoop = (c: Cursor, start: Token): Statement => looping(c, required(c), start);

export function forLoop(c: Cursor, start: Token): Statement {
  const quantified = c.peek(1).key !== 'IN' && c.peek(1).key !== ',' && /^(?:each|all|every)$/i.test(c.token.key);
  if (quantified && !c.token.first) c.next();
  if (!c.continues) c.expected('a name');
  const wrapped = c.at('(') && !/^(?:IN|of|OF)$/.test(c.peek(c.past(0)).key);
  const head = wrapped ? c.inside(')', () => forHead(c)) : forHead(c);
  return { kind: 'for', ...head, body: loopBody(c, start), span: c.span(start) };
}

/** `x IN xs`, `const x of xs`, `x IN xs WHERE test`, `i FROM 1 TO 5` or `i = 1 TO 5` */
function forHead(c: Cursor): { target: Binding; source: Expression } {
  if (/^(?:const|let|var|final)$/.test(c.token.key) && c.peek(1).key !== 'IN') c.next();
  const target = binding(c);
  const counts = c.takeWords('FROM') || c.take('=');
  if (!counts && !c.takeWords('OF')) c.expect('IN');
  const start = c.token;
  const source = required(c);
  if (c.takeWords('TO'))
    return { target, source: { kind: 'range', from: source, to: required(c), span: c.span(start) } };
  if (counts) c.fail('Write a counting loop as FOR i IN 0..9, which includes both ends.');
  const filters = source.kind === 'query' && source.operator === 'filter' && !source.variable && target.kind === 'name';
  return { target, source: filters ? { ...source, variable: target.name } : source };
}

/** `LOOP up to 5 times`, `REPEAT 5 TIMES`, `LOOP UNTIL test`, `LOOP WHILE test`, or `LOOP` alone. */
export function repeat(c: Cursor, start: Token): Statement {
  if (start.key === 'LOOP' && c.at(':')) return looping(c, literal(true, c.span(start)), start);
  if (c.takeWords('WHILE')) return whileLoop(c, start);
  if (c.takeWords('UNTIL')) return looping(c, negated(required(c)), start);
  if (c.at(':') || c.token.first)
    c.fail(`Say how long it goes on, as in: ${start.key} 10 TIMES, or WHILE test.`, start);
  c.takeWords('UP', 'TO');
  const count = required(c);
  if (!c.takeWords('TIMES')) c.expected('"times", as in: LOOP up to 10 times');
  return { kind: 'repeat', count, body: loopBody(c, start), span: c.span(start) };
}
