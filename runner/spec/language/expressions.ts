import { compared, ifNull, intrinsic, isPlain, joined, once } from './build.js';
import { comparison } from './comparisons.js';
import type { Cursor } from './cursor.js';
import { operand } from './operands.js';
import { filtered } from './queries.js';
import type { ArithmeticOperator, Expression } from './syntax.js';
import type { Token } from './token.js';

/** How tightly each kind of operator binds. */
export const Level = {
  or: 1,
  and: 2,
  not: 3,
  compare: 4,
  range: 5,
  coalesce: 6,
  bitOr: 7,
  bitAnd: 8,
  shift: 9,
  sum: 10,
  product: 11,
  power: 12,
  unary: 13,
};

const infixLevels = new Map(
  Object.entries({
    OR: Level.or,
    '||': Level.or,
    AND: Level.and,
    '&&': Level.and,
    '..': Level.range,
    '..<': Level.range,
    '??': Level.coalesce,
    '|': Level.bitOr,
    '&': Level.bitAnd,
    '+': Level.sum,
    '-': Level.sum,
    '*': Level.product,
    '/': Level.product,
    '%': Level.product,
    MOD: Level.product,
    '**': Level.power,
  }),
);

export function expression(c: Cursor): Expression {
  const start = c.token;
  const value = filtered(c, operation(c), start);
  if (c.take('?')) {
    const then = branch(c);
    c.expect(':');
    return { kind: 'conditional', condition: value, then, otherwise: branch(c), span: c.span(start) };
  }
  if (!c.at('IF') || (c.token.first && !c.bracketed) || !elseFollows(c)) return value;
  c.next();
  const condition = operation(c);
  c.expect('ELSE');
  return { kind: 'conditional', condition, then: value, otherwise: branch(c), span: c.span(start) };
}

function branch(c: Cursor): Expression {
  return c.nested(() => required(c));
}

/** Tells `a IF b ELSE c` from the `IF` that guards a statement. */
function elseFollows(c: Cursor): boolean {
  for (let ahead = 1; ; ahead = c.past(ahead)) {
    const { key, first, indent, type } = c.peek(ahead);
    if (type === 'end' || key === 'IF' || key === ',' || key === ')' || key === ']' || key === '}') return false;
    if (first && !c.bracketed && indent <= c.margin) return false;
    if (key === 'ELSE') return true;
  }
}

/** An expression with no operator looser than `level`, and no conditional. */
export function operation(c: Cursor, level = Level.or): Expression {
  return c.nested(() => {
    const start = c.token;
    let left = prefixed(c, level);
    let last: Expression | undefined;
    for (;;) {
      const found = infixLevel(c);
      if (found >= level) {
        left = infix(c, left, found, start);
      } else {
        const token = c.token;
        const test = found === 0 && level <= Level.compare ? comparison(c, left, start) : undefined;
        if (!test) return left;
        left = last ? chained(c, last, test, token) : test;
        last = left;
      }
      c.link();
    }
  });
}

/** `a <= b < c` is two comparisons, if they point one way. No others chain. */
function chained(c: Cursor, first: Expression, second: Expression, at: Token): Expression {
  if (first.kind === 'compare' && second.kind === 'compare' && second.left === first && isPlain(first.right)) {
    const signs = first.operator.charAt(0) + second.operator.charAt(0);
    const rest = compared(first.right, second.operator, second.right, second.span);
    if (signs === '<<' || signs === '>>') return joined('and', [first, rest], second.span);
  }
  return c.fail('Comparisons do not chain. Join them with AND, or add brackets.', at);
}

/** The lexer leaves `<<` and `>>` apart, since `>>` may end two lists of types. */
const atShift = (c: Cursor): boolean =>
  (c.token.key === '<' || c.token.key === '>') && c.peek(1).key === c.token.key && c.peek(1).start === c.token.end;

/** The level of the operator at the cursor, or 0. */
function infixLevel(c: Cursor): number {
  const { key, first, indent, end } = c.token;
  const level = infixLevels.get(key) ?? (atShift(c) ? Level.shift : 0);
  if (level === 0 || !first) return level;
  // No statement starts with AND or OR, so they need no deeper indentation.
  if (c.peek(1).key === ':') return 0;
  if (level <= Level.and) return c.bracketed || indent >= c.margin ? level : 0;
  // A line that starts with "-1" is a new item after a forgotten comma, not a subtraction.
  return c.continues && (key !== '-' || c.peek(1).start > end) ? level : 0;
}

function infix(c: Cursor, left: Expression, level: number, start: Token): Expression {
  const { key } = c.next();
  if (level === Level.shift) c.next();
  const right = operandAfter(c, level === Level.power || level === Level.coalesce ? level : level + 1);
  const span = c.span(start);
  if (level === Level.coalesce) return once(left, (held) => ifNull(held, right, held, span));
  if (level === Level.shift) return intrinsic(key === '<' ? 'shiftLeft' : 'shiftRight', [left, right], span);
  if (level === Level.power) {
    const signed = start.key === '-' && left.span.start === start.start;
    return signed
      ? c.fail('Put brackets round the negative number, or round the power.', start)
      : intrinsic('power', [left, right], span);
  }
  if (key === '..<') return intrinsic('range', [left, right], span);
  if (key === 'MOD') return { kind: 'arithmetic', operator: '%', left, right, span };
  if (level === Level.range) return { kind: 'range', from: left, to: right, span };
  if (level > Level.and) return { kind: 'arithmetic', operator: key as ArithmeticOperator, left, right, span };
  // `x == 1 OR 2` would hold whatever x is.
  if (isTest(left) && isConstant(right)) {
    c.fail(`Write the whole comparison on each side of ${key}, as in: x == 1 ${key} x == 2.`, right.span);
  }
  // So would `flags AND 32 != 0`, for any flags but 0.
  if (!isTest(left) && comparesConstants(right))
    c.fail(`This compares two constants. To test bits, write (flags ${key} 4) != 0.`, right.span);
  return { kind: 'logical', operator: level === Level.or ? 'or' : 'and', left, right, span };
}

function isTest(node: Expression): boolean {
  if (node.kind === 'logical') return isTest(node.right);
  return node.kind === 'compare' || node.kind === 'is' || node.kind === 'not';
}

function comparesConstants(node: Expression): boolean {
  if (node.kind === 'not') return comparesConstants(node.operand);
  return node.kind === 'compare' && node.left.kind === 'literal' && node.right.kind === 'literal';
}

function isConstant(node: Expression): boolean {
  if (node.kind === 'literal') return typeof node.value !== 'boolean';
  return ['template', 'duration', 'regex', 'list', 'set', 'map'].includes(node.kind);
}

/** What follows an operator. It may start on the next line, unless that line is outdented. */
export function operandAfter(c: Cursor, level: number): Expression {
  const logical = level <= Level.not;
  if (!c.continues && !(logical && c.token.indent === c.margin)) c.expected('a value');
  return operation(c, level);
}

/** An expression that the current statement must go on with. */
export function required(c: Cursor): Expression {
  if (!c.continues) c.expected('a value');
  return expression(c);
}

function prefixed(c: Cursor, level: number): Expression {
  const start = c.token;
  if (start.key === 'NOT' || start.key === '!') {
    if (start.key === 'NOT' && level > Level.not) c.fail('Put NOT and its operand in brackets here.');
    c.next();
    const negated = operandAfter(c, start.key === '!' ? Level.unary : Level.not);
    return { kind: 'not', operand: negated, span: c.span(start) };
  }
  if (start.key !== '-') return operand(c);
  c.next();
  const value = operandAfter(c, Level.unary);
  const span = c.span(start);
  if (value.kind === 'literal' && typeof value.value === 'number') return { ...value, value: -value.value, span };
  return { kind: 'negate', operand: value, span };
}
