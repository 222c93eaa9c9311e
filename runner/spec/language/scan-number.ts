import type { Token } from './token.js';

const second = 1000;
const units: [spellings: string, milliseconds: number][] = [
  ['ms millis msec millisecond milliseconds', 1],
  ['s sec secs second seconds', second],
  ['min mins minute minutes', 60 * second],
  ['h hr hrs hour hours', 3600 * second],
  ['day days', 86400 * second],
];
const unitSizes = new Map(units.flatMap(([spellings, size]) => spellings.split(' ').map((unit) => [unit, size])));

const number = /0[xX][\da-fA-F]+|0[bB][01]+|\d(?:_?\d)*(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const suffix = /([ \t\u00a0]+|_?)(\w+)/y;

/** Reads the number or duration whose first digit is at `start`. */
export function scanNumber(source: string, start: number): Pick<Token, 'type' | 'value' | 'end'> {
  number.lastIndex = start;
  number.test(source);
  const end = (suffix.lastIndex = number.lastIndex);
  const digits = source.slice(start, end);
  const value = Number(digits.replaceAll('_', ''));
  const [after = '', gap = '', unit = ''] = suffix.exec(source) ?? [];
  const size = unitSizes.get(unit);
  if (size !== undefined) {
    // Rounding keeps 1.1 seconds at 1100, which the product of two floats misses.
    return { type: 'duration', value: Number((value * size).toPrecision(15)), end: end + after.length };
  }
  if (unit === '' || (gap !== '' && gap !== '_')) return { type: 'number', value, end };
  const problem = `"${unit.slice(0, 20)}" is not a unit. Write a duration as 500ms, 5s, 2 minutes or 1 hour.`;
  return { type: 'invalid', value: problem, end };
}
