import type { Span, Statement } from '../../spec/index.js';

/** Whether `statement` is the call at this place and no more, awaited or expected to fail, so that nothing can read its result. */
export function resultUnused(statement: Statement | undefined, call: Span): boolean {
  let expression = statement?.kind === 'expression' ? statement.expression : undefined;
  while (expression?.kind === 'await' || expression?.kind === 'fails') expression = expression.operand;
  return expression?.span === call;
}
