import { memberNode, negated } from './build.js';
import type { Cursor } from './cursor.js';
import { Level, operandAfter } from './expressions.js';
import type { Expression, NodeOf } from './syntax.js';
import type { Token } from './token.js';

/** What each keyword asks. `NONE` negates its answer, and `COUNT` gives the length. */
export const queryOperators = new Map<string, NodeOf<'query'>['operator']>(
  Object.entries({
    ALL: 'all',
    EVERY: 'all',
    EACH: 'all',
    ANY: 'any',
    SOME: 'any',
    EXISTS: 'any',
    NONE: 'any',
    NO: 'any',
    FIND: 'find',
    FIRST: 'find',
    FILTER: 'filter',
    COUNT: 'filter',
  } as const),
);

/** `xs WHERE test` and `x IN xs WHERE test`, if the cursor goes on so. Any other value as it is. */
export function filtered(c: Cursor, head: Expression, start: Token): Expression {
  if (!c.take('WHERE')) return head;
  c.link();
  return over(c, 'filter', head, start);
}

/** `ALL x IN xs: test`, `ANY test FOR x IN xs`, `FIND x IN xs WHERE test`, `FILTER xs WHERE test` */
export function query(c: Cursor): Expression | undefined {
  const start = c.token;
  const after = c.peek(1);
  const operator = queryOperators.get(start.key);
  if (!operator || after.first || after.start === start.end) return undefined;
  // `NONE` is also a log level, and `exists` a variable.
  if (after.type === 'symbol' ? after.partner < 0 : /^(?:AND|OR|IF|IS|IN|THEN|ELSE|WITH)$/.test(after.key))
    return undefined;
  c.next();
  c.takeWords('OF');
  const result = queried(c, operator, operandAfter(c, Level.or), start);
  if (start.key === 'COUNT') return memberNode(result, 'length', result.span);
  return start.key === 'NONE' || start.key === 'NO' ? negated(result) : result;
}

function queried(c: Cursor, operator: NodeOf<'query'>['operator'], head: Expression, start: Token): Expression {
  if ((operator === 'all' || operator === 'any') && c.take('FOR')) {
    const variable = c.word();
    c.expect('IN');
    const source = operandAfter(c, Level.range);
    return { kind: 'query', operator, variable, source, condition: head, span: c.span(start) };
  }
  const separated =
    c.take('WHERE') || c.take(':') || c.takeWords('SUCH', 'THAT') || c.takeWords('SATISFIES') || c.takeWords('SATISFY');
  if (!separated) c.expected(`":" or WHERE, as in: ${start.key} item IN items WHERE test`);
  return over(c, operator, head, start);
}

function over(c: Cursor, operator: NodeOf<'query'>['operator'], head: Expression, start: Token): Expression {
  const condition = operandAfter(c, Level.or);
  const span = c.span(start);
  if (head.kind === 'compare' && head.operator === 'in' && head.left.kind === 'name') {
    return { kind: 'query', operator, variable: head.left.name, source: head.right, condition, span };
  }
  if (head.kind === 'compare' || head.kind === 'logical') c.fail('Expected a list, or: item IN list.', head.span);
  return { kind: 'query', operator, source: head, condition, span };
}
