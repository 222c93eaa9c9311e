import { pastType, takeResultType, takeType } from './annotations.js';
import { namesAssigned } from './bindings.js';
import { braced, indented, suite } from './blocks.js';
import { startsSpread } from './collections.js';
import type { Cursor } from './cursor.js';
import { expression } from './expressions.js';
import { hasEffect, simpleStatement } from './simple-statements.js';
import { statement } from './statements.js';
import type { NodeOf, Parameter, Statement } from './syntax.js';
import type { Token } from './token.js';

type Lambda = NodeOf<'lambda'>;

/** `x => …` or `(a, b) => …` */
export function arrow(c: Cursor): Lambda {
  const start = c.token;
  return lambdaBody(c, start.key === '(' ? parameterList(c) : [parameter(c)], start);
}

/** Whether an arrow function starts at the cursor. `braces` allows Dart's `(a) { … }`. */
export function startsArrow(c: Cursor, braces = false): boolean {
  const after = c.past(0);
  const { key, first } = c.peek(c.token.key === '(' && c.peek(after).key === 'ASYNC' ? after + 1 : after);
  return key === '=>' || (!first && (key === '->' || (braces && key === '{' && c.token.key === '(')));
}

/** Python's `lambda a, b: a + b` */
export function lambdaKeyword(c: Cursor): Lambda | undefined {
  if (c.peek(1).first || (c.peek(1).type !== 'word' && c.peek(1).key !== ':')) return undefined;
  const start = c.next();
  const parameters = c.separated(':', (): Parameter => {
    const token = c.token;
    return { kind: 'parameter', name: c.word(), optional: false, span: c.span(token) };
  });
  c.expect(':');
  return { kind: 'lambda', parameters, body: outsideLoops(c, () => arrowBody(c, start)), span: c.span(start) };
}

/** `FUNCTION(a):` above a block, or `FUNCTION(a) => …` */
export function functionExpression(c: Cursor): Lambda {
  const start = c.next();
  return lambdaBody(c, parameterList(c), start);
}

export function parameterList(c: Cursor): Parameter[] {
  if (!c.at('(')) c.expected('"("');
  return c.inside(')', () => c.separated(')', parameter));
}

function parameter(c: Cursor): Parameter {
  // `String name`
  const typed = pastType(c, 0);
  if (typed > 0 && c.peek(typed).type === 'word' && !c.peek(typed).first) c.skip(typed);
  if (c.token.type !== 'word') c.unexpected('the name of a parameter');
  const start = c.next();
  const name = String(start.value);
  // `items[]` only tells the reader that it is a list.
  c.takeWords('[', ']');
  const optional = c.take('?');
  // After a colon comes its type, or else its default.
  const defaults = (c.take(':') && !takeType(c, [',', ')', '='])) || c.take('=');
  if (defaults) return { kind: 'parameter', name, optional: true, fallback: expression(c), span: c.span(start) };
  return { kind: 'parameter', name, optional, span: c.span(start) };
}

/** What follows a function's parameters. */
export function lambdaBody(c: Cursor, parameters: Parameter[], start: Token): Lambda {
  c.take('ASYNC');
  takeResultType(c, start.indent);
  const above = c.token.first && c.token.indent > start.indent && !['=>', '{'].includes(c.token.key);
  if (c.at(':') || above) return blockLambda(c, parameters, start);
  if (!c.at('{') && !c.take('=>') && !c.take('->')) c.expected('":" or "=>"');
  const body = outsideLoops(c, () => (c.token.key === '{' && !startsMap(c) ? braced(c) : arrowBody(c, start)));
  return { kind: 'lambda', parameters, body, span: c.span(start) };
}

/** A function whose body is a `:` and a block. */
export function blockLambda(c: Cursor, parameters: Parameter[], start: Token): Lambda {
  return { kind: 'lambda', parameters, body: outsideLoops(c, () => suite(c, start.indent)), span: c.span(start) };
}

/** Reads code that runs apart from any loop around it. */
export function outsideLoops<T>(c: Cursor, read: () => T): T {
  const { inLoop } = c;
  c.inLoop = false;
  const result = read();
  c.inLoop = inLoop;
  return result;
}

/** Whether the `{` after an arrow opens a map, as in `{ a: 1 }`, `{ a, b }` and `{ a }`, rather than statements. */
function startsMap(c: Cursor): boolean {
  const { key } = c.peek(1);
  if (startsSpread(c, 1)) return true;
  if (['}', '...', 'TRY', 'EITHER', 'LOOP', 'RETURN', 'PASS', 'pass'].includes(key)) return false;
  const after = c.peek(2).key;
  return after === ':' || after === '}' || (after === ',' && !namesAssigned(c, 1));
}

function arrowBody(c: Cursor, start: Token): Statement[] {
  const body = c.token.first
    ? indented(c, start.indent, () => statement(c, true))
    : [c.token.key === 'IF' ? inlineIf(c) : c.nested(() => simpleStatement(c, true))];
  const [only] = body;
  if (body.length === 1 && only?.kind === 'expression') {
    return [{ kind: 'return', value: only.expression, span: only.span }];
  }
  const idle = body.find((each) => each.kind === 'expression' && !hasEffect(each.expression));
  if (idle) c.fail('This value is not used. Start the line with RETURN or ASSERT, or join it on with AND.', idle.span);
  return body;
}

/** After an arrow, `IF a THEN b ELSE c` is a value, and any other IF a statement. */
function inlineIf(c: Cursor): Statement {
  const { margin } = c;
  let ahead = 1;
  while (!c.peek(ahead).first && c.peek(ahead).key !== 'ELSE') ahead = c.past(ahead);
  const result = c.peek(ahead).first ? statement(c) : c.nested(() => simpleStatement(c, true));
  c.margin = margin;
  return result;
}
