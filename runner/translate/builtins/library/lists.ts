import { fail } from '../../stop.js';
import type { Task } from '../../task.js';
import { equals } from '../../values/equality.js';
import { asList, asNumber, asStart, withinLimit } from '../../values/expect.js';
import { format } from '../../values/format.js';
import type { Method, Shape } from '../../values/native.js';
import { toText } from '../../values/text.js';
import { Callable, Dict, ValueSet, type Value } from '../../values/value.js';
import { comparisons } from '../operators.js';
import { type In, resultOf, results, spelled, truths } from './each.js';
import { requireItems } from '../../truth.js';
import { searchable } from '../kinds.js';

type List = In<Value[]>;

export const unique = (items: Value[]): Value[] =>
  items.filter((item, index) => items.findIndex((other) => equals(item, other)) === index);

function at(items: Value[], index: number): Value {
  const item = items.at(index);
  if (item === undefined) throw fail(`there is no item ${index} in ${format(items)}`);
  return item;
}

const removedAt = (items: Value[], index: number): Value => (at(items, index), items.splice(index, 1)[0] ?? null);

/** A method that takes a test, or an item to compare with. */
function matching(result: (holds: boolean[], items: Value[]) => Value): Method<List> {
  return [
    'test',
    function* ({ run, self }, test): Task<Value> {
      const items = [...self];
      const holds =
        test instanceof Callable
          ? yield* truths(run, items, test)
          : searchable(items, test).map((item) => equals(item, test));
      return result(holds, self);
    },
  ];
}

const found = (holds: boolean[], items: Value[]): Value[] => items.filter((_, index) => holds[index]);

/** With a function of two items, that says which comes first. With a function of one, its results are compared. */
export function* inOrder({ run, self }: List, by: Value, reverse: Value = null): Task<Value[]> {
  let sorted: Value[] = [];
  if (by instanceof Callable && by.arity === 2) {
    for (const item of [...self]) {
      let place = sorted.length;
      while (place > 0 && asNumber(yield* resultOf(run, by, sorted[place - 1] ?? null, item)) > 0) place--;
      sorted.splice(place, 0, item);
    }
  } else {
    const keys = yield* results(run, self, by);
    const after = (a: number, b: number): number => Number(comparisons['>'](keys[a] ?? null, keys[b] ?? null, false));
    sorted = [...keys.keys()].sort((a, b) => after(a, b) - after(b, a)).map((index) => self[index] ?? null);
  }
  return reverse === true ? sorted.reverse() : sorted;
}

function* reduced({ run, self }: List, first: Value, second: Value): Task<Value> {
  // JavaScript puts the function first, and Dart the initial value.
  const [combine, initial] = first instanceof Callable ? [first, second] : [second, first];
  let total = initial ?? at(self, 0);
  for (const item of self.slice(initial === null ? 1 : 0)) total = yield* resultOf(run, combine, total, item);
  return total;
}

export const listMembers: Required<Pick<Shape<List>, 'get' | 'call'>> = {
  get: spelled<(list: List) => Value>({
    'isEmpty is_empty': ({ self }) => self.length === 0,
    'isNotEmpty is_not_empty': ({ self }) => self.length > 0,
    reversed: ({ self }) => [...self].reverse(),
    single: ({ self }) => {
      if (self.length !== 1) throw fail(`found ${format(self)} where exactly one item is needed`);
      return at(self, 0);
    },
  }),
  call: spelled<Method<List>>({
    'toList to_list toArray copy clone': ['', ({ self }) => [...self]],
    'toSet to_set': ['', ({ self }) => ValueSet.from(unique(self))],
    'distinct unique': ['', ({ self }) => unique(self)],
    'at get elementAt': ['index', ({ self }, index) => at(self, asNumber(index))],
    'slice sublist': [
      'start end',
      ({ self }, start, end) => self.slice(asStart(start ?? 0, self), asNumber(end ?? self.length)),
    ],
    take: ['count', ({ self }, count) => self.slice(0, asNumber(count))],
    'skip drop': ['count', ({ self }, count) => self.slice(asNumber(count))],
    concat: [
      'items',
      ({ self }, items) => (withinLimit(self.length + asList(items).length), [...self, ...asList(items)]),
    ],
    'flat flatten': ['', ({ self }) => self.flat()],
    reverse: ['', ({ self }) => self.reverse()],
    'addAll add_all': [
      'items',
      ({ self }, items) => [...asList(items)].forEach((item) => withinLimit(self.push(item))),
    ],
    insert: [
      'index item',
      ({ self }, index, item) => void (withinLimit(self.length + 1), self.splice(asNumber(index), 0, item)),
    ],
    unshift: ['item', ({ self }, item) => withinLimit(self.unshift(item))],
    'pop removeLast': ['index', ({ self }, index) => removedAt(self, asNumber(index ?? -1))],
    'shift removeFirst': ['', ({ self }) => removedAt(self, 0)],
    'removeAt remove_at': ['index', ({ self }, index) => removedAt(self, asNumber(index))],
    remove: matching((holds, items) => holds.includes(true) && (items.splice(holds.indexOf(true), 1), true)),
    has: ['item', ({ self }, item) => searchable(self, item).some((other) => equals(other, item))],
    'containsAll contains_all': [
      'items',
      ({ run, self }, items) => {
        requireItems(run, asList(items));
        return asList(items).every((item) => self.some((other) => equals(other, item)));
      },
    ],
    where: matching(found),
    'firstWhere first_where firstWhereOrNull': matching((holds, items) => found(holds, items)[0] ?? null),
    'findLast find_last lastWhere': matching((holds, items) => found(holds, items).at(-1) ?? null),
    'findIndex find_index indexWhere index_of': matching((holds) => holds.indexOf(true)),
    'lastIndexOf findLastIndex lastIndexWhere': matching((holds) => holds.lastIndexOf(true)),
    none: matching((holds) => !holds.includes(true)),
    count: [
      'test',
      function* (list, test) {
        return test === null
          ? list.self.length
          : yield* matching((holds) => holds.filter(Boolean).length)[1](list, test) as Task<Value>;
      },
    ],
    'forEach for_each': [
      'action',
      function* ({ run, self }, action) {
        for (const [index, item] of [...self].entries())
          yield* resultOf(run, action, item, ...(action instanceof Callable && action.arity > 1 ? [index] : []));
        return null;
      },
    ],
    'flatMap flat_map expand': [
      'change',
      function* ({ run, self }, change) {
        return (yield* results(run, self, change)).flat();
      },
    ],
    'reduce fold': ['combine initial', reduced],
    'sorted toSorted sortedBy sorted_by': ['key|by reverse', inOrder],
    'sort sortBy sort_by': [
      'key|by reverse',
      function* (list, by, reverse) {
        (yield* inOrder(list, by, reverse)).forEach((item, index) => (list.self[index] = item));
        return list.self;
      },
    ],
    'groupBy group_by': [
      'key',
      function* ({ run, self }, key) {
        const groups = new Map<string, Value[]>();
        for (const [index, name] of (yield* results(run, self, key)).map(toText).entries())
          groups.set(name, [...(groups.get(name) ?? []), self[index] ?? null]);
        return new Dict(groups);
      },
    ],
  }),
};
