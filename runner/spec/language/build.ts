import type { CompareOperator, Expression, NodeOf, Span, Statement } from './syntax.js';

// Makers of nodes, for the forms that are other spellings of standard ones.

export const literal = (value: NodeOf<'literal'>['value'], span: Span): Expression => ({
  kind: 'literal',
  value,
  span,
});

export const named = (name: string, span: Span): NodeOf<'name'> => ({ kind: 'name', name, span });

export const memberNode = (object: Expression, name: string, span: Span): Expression => ({
  kind: 'member',
  object,
  name,
  span,
});

export const negated = (operand: Expression, span = operand.span): Expression => ({ kind: 'not', operand, span });

export function compared(left: Expression, operator: CompareOperator, right: Expression, span: Span): Expression {
  return { kind: 'compare', operator, left, right, span };
}

export function joined(operator: 'and' | 'or', tests: Expression[], span: Span): Expression {
  return tests.reduce((left, right) => ({ kind: 'logical', operator, left, right, span }));
}

export function called(callee: Expression, values: Expression[], span: Span): Expression {
  return { kind: 'call', callee, args: values.map((value) => ({ kind: 'argument', value, span: value.span })), span };
}

/** A call of a built-in whose name no spec can write, and so none can hide. */
export function intrinsic(name: string, values: Expression[], span: Span): Expression {
  return called(named(`<${name}>`, span), values, span);
}

export const performed = (expression: Expression): Statement => ({
  kind: 'expression',
  expression,
  span: expression.span,
});

/** Whether evaluating it twice is the same as once. */
export function isPlain(node: Expression): boolean {
  if (node.kind === 'member') return isPlain(node.object);
  if (node.kind === 'index') return isPlain(node.object) && isPlain(node.index);
  return node.kind === 'name' || node.kind === 'literal' || node.kind === 'duration';
}

/** The expression that `use` makes, in which `value` is evaluated once however often it stands there. */
export function once(value: Expression, use: (held: Expression) => Expression): Expression {
  if (value.kind === 'name' || value.kind === 'literal') return use(value);
  const target = named(`<value at ${value.span.start}-${value.span.end}>`, value.span);
  const body = use({ ...target });
  const source: Expression = { kind: 'list', items: [value], span: value.span };
  const clauses: NodeOf<'clause'>[] = [{ kind: 'clause', target, source, span: value.span }];
  const { span } = body;
  return {
    kind: 'index',
    object: { kind: 'comprehension', value: body, clauses, span },
    index: literal(0, span),
    span,
  };
}

/** `then` if `value` is null, and otherwise what `otherwise` makes of it. */
export function ifNull(value: Expression, then: Expression, otherwise: Expression, span: Span): Expression {
  return {
    kind: 'conditional',
    condition: compared(value, '==', literal(null, value.span), value.span),
    then,
    otherwise,
    span,
  };
}
