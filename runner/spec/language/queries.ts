import type { Cursor } from './cursor.js';
import { Level, operandAfter } from './expressions.js';
import type { Expression, NodeOf } from './syntax.js';

/** `ALL x IN xs: test`, `ANY test FOR x IN xs`, `FIND x IN xs WHERE test`, `FILTER xs WHERE test` */
export function query(c: Cursor): Expression | undefined {
  const start = c.token;
  const after = c.peek(1);
  if (after.first || after.start === start.end || (after.type === 'symbol' && after.partner < 0)) return undefined;
  const operator = c.next().key.toLowerCase() as NodeOf<'query'>['operator'];
  const head = operandAfter(c, Level.or);
  if ((operator === 'all' || operator === 'any') && c.take('FOR')) {
    const variable = c.word();
    c.expect('IN');
    const source = operandAfter(c, Level.range);
    return { kind: 'query', operator, variable, source, condition: head, span: c.span(start) };
  }
  if (!c.take('WHERE') && !c.take(':')) c.expected(`":" or WHERE, as in: ${start.key} item IN items WHERE test`);
  const condition = operandAfter(c, Level.or);
  const span = c.span(start);
  if (head.kind === 'compare' && head.operator === 'in' && head.left.kind === 'name') {
    return { kind: 'query', operator, variable: head.left.name, source: head.right, condition, span };
  }
  if (head.kind === 'compare' || head.kind === 'logical') c.fail('Expected a list, or: item IN list.', head.span);
  return { kind: 'query', operator, source: head, condition, span };
}
