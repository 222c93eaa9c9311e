import { pastType } from './annotations.js';
import { intrinsic, joined, memberNode, named, once } from './build.js';
import { listOrComprehension } from './collections.js';
import type { Cursor } from './cursor.js';
import { Level, operandAfter } from './expressions.js';
import { qualifiedName } from './operands.js';
import { phrase, phraseOpeners } from './phrases.js';
import type { CompareOperator, Expression } from './syntax.js';
import type { Token } from './token.js';

interface Spelling {
  keys: string[];
  operator: CompareOperator;
  negated: boolean;
}

/** Each operator's plain spellings, then its negated ones. */
const table: [operator: CompareOperator, plain: string[], negated: string[]][] = [
  [
    '==',
    ['==', 'EQUALS', 'IS EQUAL TO', 'DEEP_EQUALS', 'DEEP EQUALS'],
    ['!=', 'NOT EQUALS', 'DOES NOT EQUAL', 'IS NOT EQUAL TO'],
  ],
  ['<=', ['<=', 'IS AT MOST', 'IS LESS THAN OR EQUAL TO'], []],
  ['<', ['<', 'IS LESS THAN'], []],
  ['>=', ['>=', 'IS AT LEAST', 'IS GREATER THAN OR EQUAL TO'], []],
  ['>', ['>', 'IS GREATER THAN'], []],
  [
    'same',
    ['===', 'IS SAME AS', 'IS THE SAME AS', 'IS SAME INSTANCE AS', 'IS IDENTICAL TO'],
    ['!==', 'IS NOT SAME AS', 'IS NOT THE SAME AS', 'IS NOT SAME INSTANCE AS', 'IS NOT IDENTICAL TO'],
  ],
  ['in', ['IN', 'IS IN', 'IS ONE OF'], ['NOT IN', 'NOT_IN', 'IS NOT IN', 'IS NOT ONE OF']],
  [
    'hasKey',
    ['CONTAINS KEY', 'CONTAINS_KEY', 'HAS KEY', 'HAS_KEY', 'HAS FIELD', 'HAS PROPERTY'],
    [
      'NOT CONTAINS KEY',
      'NOT CONTAINS_KEY',
      'NOT HAS KEY',
      'DOES NOT CONTAIN KEY',
      'DOES NOT HAVE KEY',
      'DOES NOT HAVE FIELD',
      'DOES NOT HAVE PROPERTY',
      'HAS NO KEY',
      'HAS NO FIELD',
      'CONTAINS NO KEY',
    ],
  ],
  ['has', ['HAS'], ['HAS NO', 'NOT HAS', 'DOES NOT HAVE']],
  ['containsInOrder', ['CONTAINS_IN_ORDER', 'CONTAINS IN ORDER'], ['NOT CONTAINS_IN_ORDER']],
  [
    'contains',
    ['CONTAINS', 'INCLUDES'],
    ['NOT CONTAINS', 'NOT_CONTAINS', 'DOES NOT CONTAIN', 'DOES_NOT_CONTAIN', 'DOES NOT INCLUDE'],
  ],
  [
    'startsWith',
    ['STARTS WITH', 'STARTS_WITH', 'BEGINS WITH'],
    ['NOT STARTS WITH', 'NOT STARTS_WITH', 'DOES NOT START WITH'],
  ],
  ['endsWith', ['ENDS WITH', 'ENDS_WITH'], ['NOT ENDS WITH', 'NOT ENDS_WITH', 'DOES NOT END WITH']],
  ['matches', ['MATCHES'], ['NOT MATCHES', 'DOES NOT MATCH']],
];

const spellingsByFirstKey = new Map<string, Spelling[]>();
for (const [operator, plain, negated] of table) {
  for (const spelling of [...plain, ...negated]) {
    const keys = spelling.split(' ');
    const [first = ''] = keys;
    const entry = { keys, operator, negated: negated.includes(spelling) };
    spellingsByFirstKey.set(
      first,
      [...(spellingsByFirstKey.get(first) ?? []), entry].sort((a, b) => b.keys.length - a.keys.length),
    );
  }
}

const textOperators = new Set<CompareOperator>(['==', 'contains', 'startsWith', 'endsWith', 'matches']);

const anyCase = ['( CASE INSENSITIVE )', '( CASE - INSENSITIVE )', '( IGNORING CASE )', 'IGNORING CASE'].map((words) =>
  words.split(' '),
);

const constantsAfterIs = new Map<string, boolean | null>([
  ...[
    'null',
    'NULL',
    'Null',
    'undefined',
    'UNDEFINED',
    'NIL',
    'ABSENT',
    'none',
    'None',
    'nil',
    'absent',
    'missing',
    'MISSING',
    'SET',
    'defined',
    'DEFINED',
  ].map((word) => [word, null] as const),
  ...['true', 'TRUE', 'True'].map((word) => [word, true] as const),
  ...['false', 'FALSE', 'False'].map((word) => [word, false] as const),
]);

/** The comparison that the cursor goes on with, if it does. */
export function comparison(c: Cursor, left: Expression, start: Token): Expression | undefined {
  if (!c.continues) return undefined;
  const worded = phraseOpeners.has(c.token.key) && phrase(c, left, start);
  if (worded) return worded;
  const spelling = spellingsByFirstKey.get(c.token.key)?.find(({ keys }) => c.seesPhrase(keys));
  if (spelling) {
    c.skip(spelling.keys.length);
    const test = compare(c, spelling.operator, left, start);
    return negateIf(spelling.negated, spelling.negated ? orOthers(c, test, start) : test);
  }
  if (c.take('INSTANCEOF')) return typeTest(c, left, start);
  if (c.take('ARE')) return ofItems(c, left, start);
  if (!c.take('IS')) return undefined;
  const written = c.take('NOT') || (c.touches && c.take('!'));
  const negated = written !== c.takeWords('NON', '-');
  const isSet = /^(?:SET|DEFINED|defined)$/.test(c.token.key);
  return negateIf(negated !== isSet, predicate(c, left, start));
}

/** `DOES NOT CONTAIN "a" OR "b"` is about each of them. */
function orOthers(c: Cursor, test: Expression, start: Token): Expression {
  const more = (): boolean => {
    const after = c.peek(2);
    return (
      c.sees(['OR']) &&
      !c.token.first &&
      c.peek(1).type === 'text' &&
      (after.first || after.key === 'OR' || after.key === ')')
    );
  };
  if (test.kind !== 'compare' || test.operator !== 'contains' || !more()) return test;
  const texts = [test.right];
  while (more() && c.take('OR')) texts.push(operandAfter(c, Level.range));
  const span = c.span(start);
  return once(test.left, (left) =>
    joined(
      'or',
      texts.map((right) => ({ ...test, left, right, span })),
      span,
    ),
  );
}

/** `xs ARE all unique`, `xs ARE ALL String` */
function ofItems(c: Cursor, source: Expression, start: Token): Expression {
  c.takeWords('ALL');
  if (/^(?:unique|distinct|different|sorted)$/i.test(c.token.key)) return typeTest(c, source, start);
  const condition = predicate(c, named('<item>', source.span), start);
  return { kind: 'query', operator: 'all', variable: '<item>', source, condition, span: c.span(start) };
}

function negateIf(negated: boolean, test: Expression): Expression {
  return negated ? { kind: 'not', operand: test, span: test.span } : test;
}

function compare(c: Cursor, operator: CompareOperator, left: Expression, start: Token): Expression {
  if (operator === 'matches' && /^(?:pattern|regexp?)$/i.test(c.token.key) && c.peek(1).type === 'text') c.next();
  let right = operandAfter(c, Level.range);
  if (operator === 'has' && right.kind === 'name') right = { kind: 'literal', value: right.name, span: right.span };
  if (operator === 'contains' && right.kind === 'name' && c.take('WHERE')) {
    const condition = operandAfter(c, Level.or);
    return { kind: 'query', operator: 'any', variable: right.name, source: left, condition, span: c.span(start) };
  }
  if (operator === '==' && (c.takeWords('(', 'IN', 'ANY', 'ORDER', ')') || c.takeWords('IN', 'ANY', 'ORDER')))
    return intrinsic('sameItems', [left, right], c.span(start));
  if (!textOperators.has(operator) || !anyCase.some((words) => c.takeWords(...words))) {
    return { kind: 'compare', operator, left, right, span: c.span(start) };
  }
  return { kind: 'compare', operator, left, right, ignoreCase: true, span: c.span(start) };
}

function fieldName(value: Expression): string | undefined {
  const key = value.kind === 'index' && value.index.kind === 'literal' ? value.index.value : undefined;
  return value.kind === 'member' ? value.name : typeof key === 'string' ? key : undefined;
}

/** After IS, the names of two presence actions also say whether there is a value. */
function refuseActionOrValue(c: Cursor, subject: Expression): void {
  const { key } = c.token;
  const field = fieldName(subject);
  const isAction = /action/i.test(field ?? (subject.kind === 'name' ? subject.name : ''));
  if (key === 'PRESENT' ? isAction : key === 'ABSENT' && (isAction || field === undefined))
    c.fail(`${key} is also a presence action. Write IS null, IS NOT null or == PresenceAction.${key}.`);
}

/** `msg.action IS CLOSE`, `channel.state IS ATTACHED` */
function atBareMember(c: Cursor, subject: Expression): boolean {
  const { key } = c.token;
  const isWord = /^[A-Z][A-Z_]{2,}$/.test(key) && !/^(?:EMPTY|VALID|PRESENT|INSTANCE(?:_OF)?)$/.test(key);
  return isWord && /^(?:action|state|current|previous)$/.test(fieldName(subject) ?? '');
}

/** What follows `IS` or `IS NOT`. */
function predicate(c: Cursor, left: Expression, start: Token): Expression {
  if (!c.continues) c.expected('a type or null');
  const word = c.token;
  const constant = constantsAfterIs.get(word.key);
  refuseActionOrValue(c, left);
  let right: Expression;
  if (constant !== undefined) {
    c.next();
    right = { kind: 'literal', value: constant, span: c.span(word) };
  } else if (['text', 'number', 'duration'].includes(word.type)) {
    right = operandAfter(c, Level.range);
  } else if (/^[A-Z]/.test(word.key) && c.peek(1).key === '.' && c.peek(2).type === 'word' && c.peek(3).key !== '(') {
    const type = named(c.word(), c.span(word));
    c.next();
    right = memberNode(type, c.word(), c.span(word));
  } else if (atBareMember(c, left)) {
    right = named(c.word(), c.span(word));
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
  const more = (ahead: number): boolean => {
    const { type, first, key, value } = c.peek(ahead);
    return (
      type === 'word' &&
      !first &&
      (key === value ? !/^[A-Z_]+$/.test(key) || /^(?:JSON|UU?[IR][DL])$/.test(key) : key === 'FUNCTION') &&
      key !== 'then'
    );
  };
  if (/^an?$/i.test(c.token.key) && (more(1) || c.peek(1).key === 'INSTANCE')) c.next();
  if (!c.takeWords('INSTANCE', 'OF') && !c.takeWords('INSTANCE_OF')) c.takeWords('OF', 'TYPE');
  if (/^valid$/i.test(c.token.key) && more(1)) {
    c.next();
    const name = c.word();
    if (/^(?:base64(?:url)?|json|uuid|url|hex)$/i.test(name)) {
      c.takeWords('STRING');
      return { kind: 'is', subject, names: [`valid ${name.toLowerCase()}`], span: c.span(start) };
    }
    return { kind: 'is', subject, names: [name], span: c.span(start) };
  }
  const names = [typeName(c)];
  while (c.touches && c.take('/')) names.push(typeName(c));
  if (c.takeWords('OF')) return { kind: 'is', subject, names, itemType: typeName(c), span: c.span(start) };
  if (!c.touches || !c.take('<')) return { kind: 'is', subject, names, span: c.span(start) };
  // The keys of a map are text, whatever the type says.
  if (c.peek(1).key === ',' && /^(?:dynamic|any|Any|Object)$/.test(c.peek(2).key)) {
    c.skip(pastType(c, 2));
    c.expect('>');
    return { kind: 'is', subject, names, span: c.span(start) };
  }
  const itemType = typeName(c);
  c.expect('>');
  return { kind: 'is', subject, names, itemType, span: c.span(start) };
}

function typeName(c: Cursor): string {
  const prefix = c.takeWords('[', ']') ? '[]' : '';
  if (c.token.type !== 'word' || !c.continues) c.expected('a type or null after IS (use == to compare values)');
  const name = qualifiedName(c);
  return (
    prefix +
    (/^completed?$/i.test(name)
      ? 'complete'
      : /^(?:EMPTY|VALID|UNIQUE|DISTINCT|SORTED)$/.test(name)
        ? name.toLowerCase()
        : name)
  );
}
