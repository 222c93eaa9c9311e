import { listOrComprehension } from './collections.js';
import type { Cursor } from './cursor.js';
import { Level, operandAfter } from './expressions.js';
import { qualifiedName } from './operands.js';
import type { CompareOperator, Expression } from './syntax.js';
import type { Token } from './token.js';

interface Spelling {
  keys: string[];
  operator: CompareOperator;
  negated: boolean;
}

/** Each operator's plain spellings, then its negated ones. */
const table: [operator: CompareOperator, plain: string[], negated: string[]][] = [
  ['==', ['=='], ['!=']],
  ['<', ['<'], []],
  ['<=', ['<='], []],
  ['>', ['>'], []],
  ['>=', ['>='], []],
  ['same', ['===', 'IS SAME AS'], ['!==', 'IS NOT SAME AS']],
  ['in', ['IN', 'IS IN'], ['NOT IN', 'IS NOT IN']],
  ['has', ['HAS'], []],
  ['contains', ['CONTAINS'], ['NOT CONTAINS', 'DOES NOT CONTAIN', 'DOES NOT contain']],
  ['containsInOrder', ['CONTAINS_IN_ORDER'], ['NOT CONTAINS_IN_ORDER']],
  ['startsWith', ['STARTS WITH', 'STARTS_WITH'], ['NOT STARTS WITH', 'DOES NOT START WITH', 'DOES NOT start WITH']],
  ['endsWith', ['ENDS WITH', 'ENDS_WITH'], ['NOT ENDS WITH', 'DOES NOT END WITH', 'DOES NOT end WITH']],
  ['matches', ['MATCHES'], ['NOT MATCHES', 'DOES NOT MATCH', 'DOES NOT match']],
];

const spellingsByFirstKey = new Map<string, Spelling[]>();
for (const [operator, plain, negated] of table) {
  for (const spelling of [...plain, ...negated]) {
    const keys = spelling.split(' ');
    const [first = ''] = keys;
    const entry = { keys, operator, negated: negated.includes(spelling) };
    spellingsByFirstKey.set(first, [...(spellingsByFirstKey.get(first) ?? []), entry]);
  }
}

const textOperators = new Set<CompareOperator>(['==', 'contains', 'startsWith', 'endsWith', 'matches']);

const constantsAfterIs = new Map<string, boolean | null>([
  ...['null', 'NULL', 'undefined', 'none', 'SET'].map((word) => [word, null] as const),
  ...['true', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'FALSE'].map((word) => [word, false] as const),
]);

/** The comparison that the cursor goes on with, if it does. */
export function comparison(c: Cursor, left: Expression, start: Token): Expression | undefined {
  const spellings = spellingsByFirstKey.get(c.token.key);
  if (!spellings || !c.continues) return undefined;
  const spelling = spellings.find(({ keys }) => c.sees(keys));
  if (spelling) {
    c.skip(spelling.keys.length);
    return negateIf(spelling.negated, compare(c, spelling.operator, left, start));
  }
  if (!c.take('IS')) return undefined;
  const negated = c.take('NOT');
  const isSet = c.token.key === 'SET';
  return negateIf(negated !== isSet, predicate(c, left, start));
}

function negateIf(negated: boolean, test: Expression): Expression {
  return negated ? { kind: 'not', operand: test, span: test.span } : test;
}

function compare(c: Cursor, operator: CompareOperator, left: Expression, start: Token): Expression {
  if (operator === 'matches' && c.token.key === 'pattern' && c.peek(1).type === 'text') c.next();
  let right = operandAfter(c, Level.range);
  if (operator === 'has' && right.kind === 'name') right = { kind: 'literal', value: right.name, span: right.span };
  if (operator === 'contains' && right.kind === 'name' && c.take('WHERE')) {
    const condition = operandAfter(c, Level.or);
    return { kind: 'query', operator: 'any', variable: right.name, source: left, condition, span: c.span(start) };
  }
  if (!textOperators.has(operator) || !c.takeWords('(', 'CASE', 'INSENSITIVE', ')')) {
    return { kind: 'compare', operator, left, right, span: c.span(start) };
  }
  return { kind: 'compare', operator, left, right, ignoreCase: true, span: c.span(start) };
}

/** What follows `IS` or `IS NOT`. */
function predicate(c: Cursor, left: Expression, start: Token): Expression {
  if (!c.continues) c.expected('a type or null');
  const word = c.token;
  const constant = constantsAfterIs.get(word.key);
  let right: Expression;
  if (constant !== undefined) {
    c.next();
    right = { kind: 'literal', value: constant, span: c.span(word) };
  } else if (c.sees(['bytes', '['])) {
    const callee: Expression = { kind: 'name', name: c.word(), span: c.span(word) };
    const value = listOrComprehension(c);
    right = { kind: 'call', callee, args: [{ kind: 'argument', value, span: value.span }], span: c.span(word) };
  } else {
    return typeTest(c, left, start);
  }
  return { kind: 'compare', operator: '==', left, right, span: c.span(start) };
}

function typeTest(c: Cursor, subject: Expression, start: Token): Expression {
  const names = [typeName(c)];
  while (c.touches && c.take('/')) names.push(typeName(c));
  if (!c.touches || !c.take('<')) return { kind: 'is', subject, names, span: c.span(start) };
  const itemType = typeName(c);
  c.expect('>');
  return { kind: 'is', subject, names, itemType, span: c.span(start) };
}

function typeName(c: Cursor): string {
  const prefix = c.takeWords('[', ']') ? '[]' : '';
  if (c.token.type !== 'word' || !c.continues) c.expected('a type or null after IS (use == to compare values)');
  const name = qualifiedName(c);
  return prefix + (name === 'EMPTY' ? 'empty' : name);
}
