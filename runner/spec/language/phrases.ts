import { compared, intrinsic, joined, literal, memberNode, negated, once } from './build.js';
import type { Cursor } from './cursor.js';
import { Level, operandAfter } from './expressions.js';
import type { CompareOperator, Expression, Span } from './syntax.js';
import type { Token } from './token.js';

type Reader = (c: Cursor, left: Expression, span: () => Span) => Expression;

const value = (c: Cursor): Expression => operandAfter(c, Level.range);

const between: Reader = (c, left, span) => {
  const low = value(c);
  c.expect('AND');
  const high = value(c);
  if (!c.takeWords('(', 'INCLUSIVE', ')')) c.takeWords('INCLUSIVE');
  return once(left, (held) =>
    joined('and', [compared(held, '>=', low, span()), compared(held, '<=', high, span())], span()),
  );
};

const within: Reader = (c, left, span) => {
  const tolerance = value(c);
  if (!c.takeWords('OF')) c.expected('OF, as in: x IS WITHIN 5 OF y');
  const other = value(c);
  return compared(intrinsic('distance', [left, other], span()), '<=', tolerance, span());
};

const length: Reader = (c, left, span) => {
  const count = value(c);
  return compared(memberNode(left, 'length', left.span), '==', count, span());
};

const containsEach =
  (operator: 'all' | 'any'): Reader =>
  (c, left, span) => {
    c.takeWords('OF');
    const source = value(c);
    return once(left, (held) => {
      const condition = compared(held, 'contains', { kind: 'name', name: '<item>', span: source.span }, span());
      return { kind: 'query', operator, variable: '<item>', source, condition, span: span() };
    });
  };

const absent: Reader = (_, left, span) => compared(left, '==', literal(null, span()), span());

/** Each test's plain spellings, then its negated ones. */
const phrases: [read: Reader, plain: string[], negated: string[]][] = [
  [between, ['BETWEEN', 'IS BETWEEN'], ['NOT BETWEEN', 'IS NOT BETWEEN']],
  [within, ['IS WITHIN'], ['IS NOT WITHIN']],
  [length, ['HAS LENGTH', 'HAS SIZE'], []],
  [containsEach('all'), ['CONTAINS ALL', 'CONTAINS_ALL'], []],
  [containsEach('any'), ['CONTAINS ANY', 'CONTAINS_ANY'], ['CONTAINS NONE OF', 'DOES NOT CONTAIN ANY']],
  [absent, ['DOES NOT EXIST', 'NOT EXISTS'], ['EXISTS']],
];

const spellings = phrases.flatMap(([read, plain, negative]) =>
  [...plain, ...negative].map((spelling) => ({
    read,
    keys: spelling.split(' '),
    negates: negative.includes(spelling),
  })),
);

export const phraseOpeners = new Set(spellings.map(({ keys }) => keys[0]));

const bounds: [words: string[], operator: CompareOperator][] = [
  [[], '=='],
  [['EXACTLY'], '=='],
  [['AT', 'LEAST'], '>='],
  [['AT', 'MOST'], '<='],
];

/** `HAS 2 items`, `HAS AT LEAST 1 element` */
function itemCount(c: Cursor, left: Expression, start: Token): Expression | undefined {
  if (c.token.key !== 'HAS') return undefined;
  const bound = bounds.find(([words]) => {
    const [count, noun] = [c.peek(words.length + 1), c.peek(words.length + 2)];
    const counts = count.type === 'number' && !noun.first && /^(?:items?|elements?|entry|entries)$/i.test(noun.key);
    return counts && c.seesPhrase(['HAS', ...words]);
  });
  if (!bound) return undefined;
  c.skip(bound[0].length + 1);
  const count = value(c);
  c.next();
  return compared(memberNode(left, 'length', left.span), bound[1], count, c.span(start));
}

/** A test in words that stands for other comparisons, if the cursor goes on with one. */
export function phrase(c: Cursor, left: Expression, start: Token): Expression | undefined {
  const found = spellings.find(({ keys, read }) => c.seesPhrase(keys, read !== absent));
  if (!found) return itemCount(c, left, start);
  c.skip(found.keys.length);
  const test = found.read(c, left, () => c.span(start));
  return found.negates ? negated(test) : test;
}
