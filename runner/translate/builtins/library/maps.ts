import { equals } from '../../values/equality.js';
import { asText, wrongKind } from '../../values/expect.js';
import type { Method, Shape } from '../../values/native.js';
import { Dict, HeaderDict, HostObject, type Value } from '../../values/value.js';
import { type In, spelled } from './each.js';

/** The entries of a map, or the fields of the SDK's data. */
export function entriesOf(value: Value): Map<string, Value> {
  const entries = value instanceof Dict ? value.entries : value instanceof HostObject ? value.fields() : undefined;
  if (!entries) throw wrongKind(value, 'a map');
  return entries;
}

/** A new map with the entries of each. The later entry wins. */
export function merged(values: Value[]): Dict {
  const entries = values.flatMap((value) => [...entriesOf(value)]);
  return values.some((value) => value instanceof HeaderDict) ? new HeaderDict(entries) : new Dict(new Map(entries));
}

export function removed(map: Dict, key: string): Value {
  const value = map.get(key);
  map.entries.delete(map instanceof HeaderDict ? key.toLowerCase() : key);
  return value;
}

export const mapGetters = spelled<(map: In<Dict>) => Value>({
  'isEmpty is_empty': ({ self }) => self.entries.size === 0,
  'isNotEmpty is_not_empty': ({ self }) => self.entries.size > 0,
});

function has({ run, self }: In<Dict>, key: Value): boolean {
  run.slips.sought(self, key);
  return self.has(asText(key));
}

/** These are found only where they are called: `body.entries` has to be null when the map has no such key. */
export const calledOnMaps: Shape<In<Dict>> = {
  name: 'Map',
  call: spelled<Method<In<Dict>>>({
    'get getOrDefault': ['key default', (map, key, fallback) => (has(map, key) ? map.self.get(asText(key)) : fallback)],
    'has contains containsKey contains_key hasKey has_key hasOwnProperty': ['key', has],
    'containsValue contains_value': [
      'value',
      ({ self }, value) => [...self.entries.values()].some((each) => equals(each, value)),
    ],
    'entries items': ['', ({ self }) => [...self.entries]],
    size: ['', ({ self }) => self.entries.size],
    'set put': ['key value', ({ self }, key, value) => void self.entries.set(asText(key), value)],
    'remove delete pop': ['key', ({ self }, key) => removed(self, asText(key))],
    'update addAll': [
      'other',
      ({ self }, other) => entriesOf(other).forEach((value, key) => self.entries.set(key, value)),
    ],
    clear: ['', ({ self }) => self.entries.clear()],
    'copy clone': ['', ({ self }) => merged([self])],
  }),
};
