import { isDeclaredMember, type NodeOf, sourceOf } from '../../spec/index.js';
import { requireAlike, searchable } from '../builtins/kinds.js';
import { resembles } from '../builtins/operators.js';
import { calleeName } from '../resolve/code.js';
import { comparesOnlyRecords } from '../resolve/twin-records.js';
import { fail, specError, undecided } from '../stop.js';
import { equals } from '../values/equality.js';
import { format } from '../values/format.js';
import { Dict, EnumValue, Frame, HostObject, type Value } from '../values/value.js';
import type { Side } from './comparisons.js';
import type { Scope } from './scope.js';

const isObject = (value: Value): boolean => value instanceof Frame || value instanceof HostObject;

function requireComparable({ operator }: NodeOf<'compare'>, left: Value, right: Value): void {
  if (operator === '==') return requireAlike(left, right);
  if (operator === 'containsInOrder' && Array.isArray(left) && Array.isArray(right))
    for (const wanted of right) searchable(left, wanted);
  const [list, item] = operator === 'in' ? [right, left] : [left, right];
  if (!['in', 'contains', 'has'].includes(operator) || !Array.isArray(list)) return;
  if (searchable(list, item).some((each) => equals(each, item)) || !(item instanceof Dict)) return;
  const alike = list.find((each) => isObject(each) && resembles(each, item));
  if (alike) throw fail(`${format(alike)} has all the fields of ${format(item)}`);
}

function matchesAnything(pattern: string): boolean {
  try {
    return ['', '\0', '\uffff\n', 'a', '0'].every((text) => new RegExp(pattern).test(text));
  } catch {
    return false;
  }
}

/** Every text has the empty text in it. */
function requireSomethingSought({ operator }: NodeOf<'compare'>, left: Side, right: Side): void {
  const [whole, sought] = operator === 'in' ? [right, left] : [left, right];
  const searches = ['in', 'contains', 'startsWith', 'endsWith', 'matches'].includes(operator);
  if (!searches || typeof sought.value !== 'string' || typeof whole.value !== 'string') return;
  if (operator === 'matches' ? !matchesAnything(sought.value) : sought.value !== '') return;
  throw (sought.origin === 'sdk' ? undecided : specError)('this looks for empty text, which any text has');
}

function isAbsent({ node, value }: Side): boolean {
  const parts = value instanceof Dict && node.kind === 'map' ? [...value.entries.values()] : [value].flat();
  return parts.length > 0 && parts.every((part) => part === null);
}

/** That there is no value does not show that there is another one. */
function requirePresent({ node, value, origin }: Side, other: Side): void {
  const noItem = node.kind === 'member' && (node.name === 'first' || node.name === 'last');
  if (value === null && origin === 'sdk' && other.value !== null && (noItem || other.origin === 'sdk'))
    throw undecided(`${sourceOf(node)} is absent, so it was not compared`);
}

/** Nor does a key that decoded JSON lacks, and that nothing else knows of: it may be the wrong name for one that is there. */
function requireKnownKey({ run: { code } }: Scope, { node, value, origin }: Side, other: Side): void {
  if (value !== null || origin !== 'sdk' || other.value === null || !code) return;
  const { owner, name } = code.access(code.resolve(node)) ?? {};
  if (!owner || !name || code.types.typeOf(owner)?.name !== 'Wire') return;
  if (!isDeclaredMember(name) && code.valuesOf(name).length === 0)
    throw undecided(`there is no ${name} here, so it was not compared; to check that, write IS null`);
}

/** A spec may write bytes as a list of numbers, but an SDK may not give them so. */
function requireRealBytes(scope: Scope, value: Value, other: Value, depth = 0): void {
  if (value instanceof Dict && other instanceof Dict && depth < 3)
    for (const [key, part] of value.entries) requireRealBytes(scope, part, other.get(key), depth + 1);
  if (!Array.isArray(value)) return;
  if (other instanceof Uint8Array && scope.run.shared.isCopy(value))
    throw undecided(`the SDK's ${format(value)} is a list, not bytes`);
  if (Array.isArray(other) && depth < 3)
    value.forEach((item, index) => requireRealBytes(scope, item, other[index] ?? null, depth + 1));
}

const isNothing = ({ value, origin }: Side): boolean =>
  origin === 'sdk' && (value === 0 || (Array.isArray(value) && value.length === 0));

/** The -1 of a search that found nothing would come before everything. */
function requireFound({ run }: Scope, { operator }: NodeOf<'compare'>, side: Side, other: Side): void {
  if (side.value !== -1 || !/^[<>]/.test(operator) || other.node.kind === 'literal') return;
  const source = run.code?.resolve(side.node);
  if (source?.kind === 'call' && /index_?(?:of|where)$|find_?(?:last)?index$/i.test(calleeName(source)))
    throw undecided('the search found nothing, so there is no position to compare');
}

function requireOneOrder(left: Value, right: Value): void {
  if (typeof left !== 'string' || typeof right !== 'string' || ![left, right].every((text) => /^\d+$/.test(text)))
    return;
  if (left < right !== BigInt(left) < BigInt(right))
    throw fail(`"${left}" and "${right}" are text, in another order than their numbers; use int() to compare those`);
}

/** A platform's own code, such as ECONNREFUSED, differs from all of Ably's. */
function requireNumberedCode({ node, value }: Side, other: Side): void {
  const isCode = node.kind === 'member' && node.name === 'code' && typeof value === 'string';
  if (isCode && [other.value].flat().some((each) => typeof each === 'number'))
    throw undecided(`an error with the code ${value} is not an ErrorInfo`, 'ever');
}

/** Ends the test if a comparison would come out as it does without showing anything of the SDK. */
export function refuseVacuous(scope: Scope, node: NodeOf<'compare'>, left: Side, right: Side, negated: boolean): void {
  const absent = [left, right].every((side) => isAbsent(side) && side.origin === 'sdk');
  if (absent && scope.run.statement?.kind !== 'if') throw undecided('both sides are absent, so nothing was compared');
  for (const [one, other] of [
    [left, right],
    [right, left],
  ] as const) {
    // Wherever this stands, it may be counted or negated later.
    const never = one.value instanceof Frame || (isObject(one.value) && other.value instanceof EnumValue);
    if (never && node.operator === '==') requireAlike(one.value, other.value, true);
    if (other.origin === undefined && !node.ignoreCase) scope.run.slips.requireHeaderCase(one.value, other.value);
  }
  if (!scope.evidence) return;
  requireFound(scope, node, left, right);
  requireFound(scope, node, right, left);
  if (/^[<>]/.test(node.operator)) requireOneOrder(left.value, right.value);
  if (!negated && node.operator === '==') {
    if (isNothing(left) && isNothing(right) && scope.run.code && comparesOnlyRecords(scope.run.code, node))
      throw undecided('both lists are empty, so nothing was compared; if they should be, check a length');
    requireRealBytes(scope, left.value, right.value);
    requireRealBytes(scope, right.value, left.value);
  }
  if (!negated) return requireSomethingSought(node, left, right);
  requireComparable(node, left.value, right.value);
  requireNumberedCode(left, right);
  if (node.operator !== '==') return;
  requirePresent(left, right);
  requirePresent(right, left);
  requireKnownKey(scope, left, right);
  requireKnownKey(scope, right, left);
}
