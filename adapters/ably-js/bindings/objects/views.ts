import { invoke, unsupported, type Binding, type Bindings, type Js } from '../../binding.js';

/** Keeps the identity of a compacted map that leads back to itself, which a copy would lose. */
class CyclicMap {
  constructor(readonly map: Js) {}
}

const cyclicMaps = new WeakMap<object, CyclicMap>();

function hasCycle(value: Js, ancestors: unknown[] = []): boolean {
  if (value === null || typeof value !== 'object' || ArrayBuffer.isView(value)) return false;
  return ancestors.includes(value) || Object.values(value).some((item) => hasCycle(item, [...ancestors, value]));
}

function compacted(value: Js): Js {
  if (!cyclicMaps.has(value) && hasCycle(value)) cyclicMaps.set(value, new CyclicMap(value));
  return cyclicMaps.get(value) ?? value;
}

/** ably-js gives a collection as an iterator, as RTLM11d2 allows. It does its work, and throws, when it is read. */
function listed(method: string): (self: Js) => Js[] {
  return (self) => [...invoke(self, method)];
}

function counting(method: string): (self: Js, args: Js) => Js {
  return (self, { amount }) =>
    amount === null ? unsupported('to ably-js, a null amount is one that was left out') : invoke(self, method, amount);
}

const view: Binding = {
  call: {
    entries: listed('entries'),
    keys: listed('keys'),
    values: listed('values'),
    compact: (self) => compacted(invoke(self, 'compact')),
    increment: counting('increment'),
    decrement: counting('decrement'),
  },
};

export const viewBindings: Bindings = {
  PathObject: view,
  Instance: view,
  CyclicMap: { call: { get: ({ map }, { key }) => (Object.hasOwn(map, key) ? compacted(map[key]) : undefined) } },
  Symbol: { construct: () => Symbol('a value of the spec') },
};
