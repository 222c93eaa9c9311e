import { equals } from '../../values/equality.js';
import { asList } from '../../values/expect.js';
import { Future } from '../../values/future.js';
import { HostObject, type Value } from '../../values/value.js';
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

/** A result that is there, and is no error, no empty text and no number that has gone wrong. */
function isValid(value: Value): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (value instanceof HostObject) return !['ErrorInfo', 'Error'].includes(value.typeName);
  return !(value instanceof Future) && value !== null && value !== false && !equals(value, '');
}

/** Words that may follow IS, beside the names of types. */
export const adjectives: Record<string, (value: Value) => boolean> = {
  valid: isValid,
  'valid base64': textLike(/^(?=.)(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/),
  'valid base64url': textLike(/^(?=.)(?:[\w-]{4})*(?:[\w-]{2}(?:==)?|[\w-]{3}=?)?$/),
  'valid hex': textLike(/^[\da-f]+$/i),
  'valid uuid': textLike(/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i),
  'valid url': (value) => typeof value === 'string' && URL.canParse(value),
  'valid json': isJson,
  ...Object.fromEntries(
    ['unique', 'distinct', 'different'].map((word) => [
      word,
      (value: Value) => unique(asList(value)).length === asList(value).length,
    ]),
  ),
  sorted: (value) =>
    asList(value).every(
      (item, index, items) => index === 0 || comparisons['<='](items[index - 1] ?? null, item, false),
    ),
  int: (value) => Number.isInteger(value),
  bool: (value) => typeof value === 'boolean',
  str: (value) => typeof value === 'string',
};
