import { memberOf } from './members.js';
import type { In } from './library/each.js';
import { listMembers } from './library/lists.js';
import { mapGetters } from './library/maps.js';
import { bytesMembers, numberMembers, textMembers } from './library/text.js';
import { comparisons } from './operators.js';
import { expectedError } from '../expected-error.js';
import { force } from '../force.js';
import { invoke } from '../fibers.js';
import type { RunningTest } from '../running-test.js';
import { askEnumeration } from '../bridge/type-value.js';
import { Thrown } from '../stop.js';
import { answerOf, requireItems } from '../truth.js';
import type { Task } from '../task.js';
import { equals } from '../values/equality.js';
import { asCallable, asList, asNumber, asSought, asStart, asText, withinLimit, wrongKind } from '../values/expect.js';
import { toText } from '../values/text.js';
import { Future } from '../values/future.js';
import { shapeMember, type Method, type Shape } from '../values/native.js';
import { requireBounded } from '../values/size.js';
import { Callable, Dict, EnumValue, ValueSet, type Value } from '../values/value.js';
import { searchable } from './kinds.js';

function* mapped(run: RunningTest, items: Value[], change: Value): Task<Value[]> {
  const results: Value[] = [];
  for (const [index, item] of [...items].entries()) {
    const callable = asCallable(change);
    results.push(yield* force(run, yield* invoke(callable, ...(callable.arity > 1 ? [item, index] : [item]))));
  }
  return results;
}

export function* filtered(run: RunningTest, items: Value[], test: Value): Task<Value[]> {
  const all = [...items];
  const holds = yield* mapped(run, all, test);
  return all.filter((_, index) => answerOf(run, test, holds[index] ?? null));
}

function selecting(result: (found: Value[]) => Value): Method<In<Value[]>> {
  return [
    'test',
    function* ({ run, self }, test) {
      return result(yield* filtered(run, self, test));
    },
  ];
}

/** `filter(type: X)` keeps the items whose fields are as named. */
function filterMethod({ run, self }: In<Value[]>): Callable {
  return new Callable('filter', function* ({ positional, named }) {
    let items = positional.length > 0 || named.size === 0 ? yield* filtered(run, self, positional[0] ?? null) : self;
    for (const [name, wanted] of named) {
      const field = new Callable(name, ({ positional: [item] }) => memberOf(run, item ?? null, name));
      const values = yield* mapped(run, items, field);
      items = items.filter((_, index) => equals(values[index] ?? null, wanted));
    }
    return items;
  });
}

function joined(items: Value[], separator: string): string {
  requireBounded(items);
  withinLimit(items.length * separator.length);
  if (items.includes(null)) throw wrongKind(null, 'text');
  return items.map(toText).join(separator);
}

const append: Method<In<Value[]>> = [
  'item',
  ({ self }, item) => {
    if (!(self instanceof ValueSet && self.some((other) => equals(item, other)))) withinLimit(self.push(item));
  },
];
const has: Method<In<Value>> = [
  'item',
  ({ self }, item) =>
    Array.isArray(self)
      ? comparisons.contains(searchable(self, item), item, false)
      : comparisons.contains(self, item === '' ? asSought(item) : item, false),
];
const every: Method<In<Value[]>> = [
  'test',
  function* ({ run, self }, test) {
    requireItems(run, self);
    return (yield* filtered(run, self, test)).length === self.length;
  },
];
const some = selecting((found) => found.length > 0);

const list: Shape<In<Value[]>> = {
  name: 'List',
  get: {
    length: ({ self }) => self.length,
    size: ({ self }) => self.length,
    first: ({ self }) => self[0] ?? null,
    last: ({ self }) => self.at(-1) ?? null,
    filter: filterMethod,
    ...listMembers.get,
  },
  call: {
    ...listMembers.call,
    append,
    push: append,
    add: append,
    extend: ['items', ({ self }, items) => [...asList(items)].forEach((item) => withinLimit(self.push(item)))],
    clear: ['', ({ self }) => void self.splice(0)],
    contains: has,
    includes: has,
    indexOf: [
      'item from',
      ({ self }, item, from) =>
        searchable(self, item).findIndex((other, index) => index >= asNumber(from ?? 0) && equals(other, item)),
    ],
    join: ['separator', ({ self }, separator) => joined(self, asText(separator ?? ','))],
    map: ['change', ({ run, self }, change) => mapped(run, self, change)],
    find: selecting((found) => found[0] ?? null),
    any: some,
    some,
    all: every,
    every,
  },
};

const text: Shape<In<string>> = {
  name: 'String',
  get: { length: ({ self }) => self.length, ...textMembers.get },
  call: {
    ...textMembers.call,
    split: ['separator', ({ self }, separator) => self.split(asText(separator))],
    substring: [
      'start end',
      ({ self }, start, end) => self.substring(asStart(start, self), asNumber(end ?? self.length)),
    ],
    indexOf: ['part', ({ self }, part) => self.indexOf(asText(part))],
    contains: has,
    includes: has,
    startsWith: ['prefix', ({ self }, prefix) => self.startsWith(asSought(prefix))],
    endsWith: ['suffix', ({ self }, suffix) => self.endsWith(asSought(suffix))],
    toLowerCase: ['', ({ self }) => self.toLowerCase()],
    toUpperCase: ['', ({ self }) => self.toUpperCase()],
    toString: ['', ({ self }: In<string>) => self] satisfies Method<In<string>>,
  },
};

const map: Shape<In<Dict>> = {
  name: 'Map',
  get: { length: ({ self }) => self.entries.size, ...mapGetters },
  call: {
    keys: ['', ({ run, self }) => run.slips.keysOf(self)],
    values: ['', ({ self }) => [...self.entries.values()]],
  },
};

const number: Shape<In<number>> = {
  name: 'Number',
  get: { millisecondsSinceEpoch: ({ self }) => self, ...numberMembers.get },
  call: numberMembers.call,
};
const bytes: Shape<In<Uint8Array>> = {
  name: 'Bytes',
  get: { length: ({ self }) => self.length, ...bytesMembers.get },
  call: bytesMembers.call,
};

const toInt = ({ run, self }: In<EnumValue>): Task<Value> => askEnumeration(run, self.type ?? '', 'toInt', self);
const member: Shape<In<EnumValue>> = { name: 'Member', get: { index: toInt }, call: { toInt: ['', toInt] } };

/** With no handler for it, the future's own error is left to whoever awaits the future. */
function* continuation(run: RunningTest, future: Future, onValue: Value, onError: Value): Task<Value> {
  let value: Value;
  try {
    value = yield* force(run, future);
  } catch (problem) {
    if (onError === null || !(problem instanceof Thrown)) throw problem;
    return yield* invoke(asCallable(onError), expectedError(problem));
  }
  return yield* invoke(asCallable(onValue), value);
}

const future: Shape<In<Future>> = {
  name: 'Future',
  call: {
    then: [
      'onValue onError',
      ({ run, self }, onValue, onError) => {
        for (const handler of [onValue, onError]) if (handler instanceof Callable) handler.written?.expose();
        const passedOn = (problem: unknown): boolean =>
          !!self.ending &&
          'problem' in self.ending &&
          self.ending.problem === problem &&
          problem instanceof Thrown &&
          onError === null;
        return run.fibers.startAlone(continuation(run, self, onValue, onError), passedOn);
      },
    ],
  },
};

export const builtinShapes = [list, text, map, number, bytes, member, future];

/** A member of one of the language's own values. */
export function builtinMember(run: RunningTest, self: Value, name: string): Value | Task<Value> | undefined {
  if (Array.isArray(self)) return shapeMember(list, { run, self }, name);
  if (typeof self === 'string') return shapeMember(text, { run, self }, name);
  if (typeof self === 'number') return shapeMember(number, { run, self }, name);
  if (self instanceof Dict) return shapeMember(map, { run, self }, name);
  if (self instanceof Uint8Array) return shapeMember(bytes, { run, self }, name);
  if (self instanceof EnumValue) return shapeMember(member, { run, self }, name);
  return self instanceof Future ? shapeMember(future, { run, self }, name) : undefined;
}
