import { undecided } from '../../stop.js';
import { asList } from '../../values/expect.js';
import type { Value } from '../../values/value.js';
import { comparisons } from '../operators.js';
import { unique } from './lists.js';

const textLike =
  (pattern: RegExp) =>
  (value: Value): boolean =>
    typeof value === 'string' && pattern.test(value);

function isJson(value: Value): boolean {
  try {
    JSON.parse(typeof value === 'string' ? value : value instanceof Uint8Array ? Buffer.from(value).toString() : '');
    return true;
  } catch {
    return false;
  }
}

/** An empty list is in order and has no repeats whatever the SDK does. */
function someItems(value: Value): Value[] {
  if (asList(value).length === 0) throw undecided('the list is empty, so no item was checked');
  if (asList(value).includes(null)) throw undecided('an item is absent, so it was not compared');
  return asList(value);
}

/** Words that may follow IS, beside the names of types. */
export const adjectives: Record<string, (value: Value) => boolean> = {
  'valid base64': textLike(/^(?=.)(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/),
  'valid base64url': textLike(/^(?=.)(?:[\w-]{4})*(?:[\w-]{2}(?:==)?|[\w-]{3}=?)?$/),
  'valid hex': textLike(/^[\da-f]+$/i),
  'valid uuid': textLike(/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i),
  'valid url': (value) => typeof value === 'string' && URL.canParse(value),
  'valid json': isJson,
  ...Object.fromEntries(
    ['unique', 'distinct', 'different'].map((word) => [
      word,
      (value: Value) => unique(someItems(value)).length === asList(value).length,
    ]),
  ),
  sorted: (value) =>
    someItems(value).every(
      (item, index, items) => index === 0 || comparisons['<='](items[index - 1] ?? null, item, false),
    ),
  int: (value) => Number.isInteger(value),
  bool: (value) => typeof value === 'boolean',
  str: (value) => typeof value === 'string',
};
