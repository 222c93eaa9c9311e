import { apiType, enums, type TypeRef } from '../../spec/index.js';
import { type Type } from '../../translate/index.js';

const kinds = new Map(
  Object.entries({
    String: 'text',
    Number: 'a number',
    Time: 'a number',
    Duration: 'a number',
    Bool: 'a boolean',
    List: 'a list',
    Json: 'an object',
    Dict: 'an object',
  }),
);

const kindOf = ({ name }: TypeRef): string | undefined => kinds.get(name) ?? (apiType(name) && 'an object');

/** How a value plainly differs from what its place needs, as in "an object, not a list". */
export function misfit(given: Type, expected: Type): string | undefined {
  if (!given || !expected || enums.has(expected.name)) return undefined;
  const [actual, wanted] = [apiType(given.name), apiType(expected.name)];
  if (actual && wanted) return actual.lineage.includes(wanted.name) ? undefined : `${actual.name}, not ${wanted.name}`;
  const [is, needs] = [kindOf(given), kindOf(expected)];
  return is && needs && is !== needs ? `${is}, not ${wanted?.name ?? needs}` : undefined;
}
