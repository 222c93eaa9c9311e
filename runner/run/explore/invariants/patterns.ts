import { isObject } from '../../../network/index.js';
import type { Term, View } from '../terms/index.js';
import { literal, type Plain, same } from '../walk/plain.js';
import type { Pattern } from './types.js';

/** A pattern with its facts filled in. */
export type Expectation =
  | { is: 'equal' | 'includes' | 'atLeast' | 'atMost'; value: Plain }
  | { is: 'oneOf' | 'includesAny' | 'within' | 'anyOrder'; value: Plain[] }
  | { is: 'not'; value: Expectation }
  | { is: 'all'; value: Expectation[] };

/** Gives undefined where a fact that the pattern names is left open. */
export type Compiled = (view: View) => Expectation | undefined;

export function compile(pattern: Pattern, term: Term, known: Map<string, Term>): Compiled {
  const factOf = (value: Pattern): Term | undefined =>
    typeof value === 'string' && value.startsWith('$') ? known.get(value.slice(1)) : undefined;
  const leaf = (operand: Pattern, make: (value: Plain) => Expectation): Compiled => {
    const fact = factOf(operand);
    const fixed = make(operand);
    if (!fact) return () => fixed;
    return (view) => {
      const value = fact.read(view);
      return value === undefined ? undefined : make(value);
    };
  };
  if (!isObject(pattern))
    return leaf(pattern, (value) =>
      Array.isArray(value) && !term.list ? { is: 'oneOf', value } : { is: 'equal', value },
    );
  const parts = Object.entries(pattern as Record<string, Pattern>).map(([is, operand]): Compiled => {
    if (is !== 'not') return leaf(operand, (value) => ({ is, value }) as Expectation);
    const inner = compile(operand, term, known);
    return (view) => {
      const value = inner(view);
      return value && { is: 'not', value };
    };
  });
  if (parts.length === 1) return parts[0]!;
  return (view) => {
    const value = parts.map((part) => part(view));
    return value.every((part) => part !== undefined) ? { is: 'all', value } : undefined;
  };
}

const has = (list: Plain, item: Plain): boolean =>
  Array.isArray(list) && (typeof item === 'object' ? list.some((other) => same(other, item)) : list.includes(item));

export function holds({ is, value }: Expectation, actual: Plain): boolean {
  switch (is) {
    case 'equal':
      return same(actual, value);
    case 'oneOf':
      return has(value, actual);
    case 'includes':
      return has(actual, value);
    case 'includesAny':
      return value.some((item) => has(actual, item));
    case 'within':
      return Array.isArray(actual) && actual.every((item) => has(value, item));
    case 'anyOrder':
      return Array.isArray(actual) && actual.length === value.length && value.every((item) => has(actual, item));
    case 'atLeast':
      return typeof actual === 'number' && actual >= Number(value);
    case 'atMost':
      return typeof actual === 'number' && actual <= Number(value);
    case 'not':
      return !holds(value, actual);
    case 'all':
      return value.every((part) => holds(part, actual));
  }
}

/** The same test as a condition in pseudocode. */
export function condition(expectation: Expectation, code: string, spell: (value: Plain) => string = literal): string {
  const { is, value } = expectation;
  switch (is) {
    case 'equal':
      if (typeof value === 'boolean' && code.startsWith('(')) return value ? code.slice(1, -1) : `NOT ${code}`;
      return value === null ? `${code} IS null` : `${code} == ${spell(value)}`;
    case 'oneOf':
      return `${code} IN [${value.map(spell).join(', ')}]`;
    case 'includes':
      return `${spell(value)} IN ${code}`;
    case 'includesAny':
      return `${code}.any(item => item IN ${spell(value)})`;
    case 'within':
      return `${code}.filter(item => item NOT IN ${spell(value)}) == []`;
    case 'anyOrder':
      if (value.length < 2) return `${code} == ${spell(value)}`;
      return `length(${code}) == ${value.length} AND ${spell(value)}.all(item => item IN ${code})`;
    case 'atLeast':
      return `${code} >= ${spell(value)}`;
    case 'atMost':
      return `${code} <= ${spell(value)}`;
    case 'not':
      if (value.is !== 'equal') return `NOT (${condition(value, code, spell)})`;
      return value.value === null ? `${code} IS NOT null` : `${code} != ${spell(value.value)}`;
    case 'all':
      return value.map((part) => condition(part, code, spell)).join(' AND ');
  }
}

/** What was wrong with a value, in words that no name, ID or number of a particular walk gets into. */
export function fault(expectation: Expectation, actual: Plain, term: Term): string {
  const broken = expectation.is === 'all' ? expectation.value.find((part) => !holds(part, actual))! : expectation;
  const { is, value } = broken;
  if (actual === null) return 'absent';
  if (typeof actual === 'boolean') return String(actual);
  if (term.values && !Array.isArray(actual)) return String(actual);
  if (term.values && Array.isArray(actual)) {
    const stray = (item: Plain, index: number): boolean =>
      is === 'within' ? !has(value, item) : is !== 'equal' || !Array.isArray(value) || item !== value[index];
    return String(actual.find(stray) ?? 'fewer');
  }
  if (term.count && typeof actual === 'number') {
    const bound = Array.isArray(value) ? value[0] : value;
    return typeof bound !== 'number' ? 'wrong' : actual > bound ? 'more' : 'fewer';
  }
  if (Array.isArray(actual) && Array.isArray(value) && actual.length !== value.length)
    return actual.length > value.length ? 'more' : 'fewer';
  return value === null ? 'present' : 'wrong';
}
