import { enumKey, enumsWith, wireNumber } from '../../spec/index.js';
import { specError } from '../stop.js';
import { requireMemberOf } from './enumerations.js';
import { Future } from './future.js';
import { Dict, EnumValue, HostObject, ValueSet, type Value } from './value.js';

const synonyms = new Map([['messagesubscribe', 'subscribe']]);

const key = (name: string): string => synonyms.get(enumKey(name)) ?? enumKey(name);

/** The wire number of a member. A bare name takes it from the first of `preferred` that has the name. */
export function numberOf({ type, name }: EnumValue, ...preferred: string[]): number | null {
  const having = enumsWith(name);
  const chosen = type ?? preferred.find((candidate) => having.includes(candidate)) ?? having[0];
  return chosen === undefined ? null : wireNumber(chosen, name);
}

function enumEquals(member: EnumValue, other: Value): boolean {
  if (typeof other === 'string') return key(member.name) === key(other);
  if (typeof other === 'number') return numberOf(member) === other;
  if (!(other instanceof EnumValue)) return false;
  if (member.type !== undefined) requireMemberOf(member.type, other);
  else if (other.type !== undefined) requireMemberOf(other.type, member);
  return key(member.name) === key(other.name);
}

/** Data of the SDK's types has no way to tell an absent field from a null one; JSON has. */
function fieldsOf(value: Dict | HostObject, typed: boolean): Map<string, Value> | undefined {
  const fields = value instanceof Dict ? value.entries : value.fields();
  return fields && typed ? new Map([...fields].filter(([, field]) => field !== null)) : fields;
}

/** `{}` is also how the empty set is written. */
function listOf(value: Value, other: Value): Value[] | undefined {
  if (other instanceof ValueSet && value instanceof Dict && value.entries.size === 0) return [];
  return value instanceof Uint8Array ? [...value] : Array.isArray(value) ? value : undefined;
}

export function same(left: Value, right: Value): boolean {
  if (left instanceof EnumValue && right instanceof EnumValue) return enumEquals(left, right);
  const own = (value: Value): Value => (value instanceof Dict && value.twin) || value;
  return own(left) === own(right);
}

/** Deep, and with no coercion between text, numbers, booleans and null. */
export function equals(left: Value, right: Value, depth = 0): boolean {
  if (same(left, right) || Object.is(left, right)) return true;
  if (depth > 200) throw specError('the values are nested too deeply to compare');
  if (left instanceof Future || right instanceof Future) throw specError('a future in a collection needs an AWAIT');
  if (left instanceof EnumValue) return enumEquals(left, right);
  if (right instanceof EnumValue) return enumEquals(right, left);
  if (left instanceof Uint8Array && right instanceof Uint8Array) return Buffer.compare(left, right) === 0;
  const inner = (a: Value, b: Value | undefined): boolean => b !== undefined && equals(a, b, depth + 1);

  const [leftList, rightList] = [listOf(left, right), listOf(right, left)];
  if (leftList && rightList) {
    if (leftList.length !== rightList.length) return false;
    if (!(left instanceof ValueSet || right instanceof ValueSet))
      return leftList.every((item, i) => inner(item, rightList[i]));
    const within = (these: Value[], those: Value[]): boolean => these.every((a) => those.some((b) => inner(a, b)));
    return within(leftList, rightList) && within(rightList, leftList);
  }
  if (left instanceof HostObject && typeof right === 'string') return left.text() === right;
  if (right instanceof HostObject && typeof left === 'string') return right.text() === left;
  if (left instanceof HostObject && right instanceof HostObject && left.is('URL')) return left.text() === right.text();

  if (!(left instanceof Dict || left instanceof HostObject) || !(right instanceof Dict || right instanceof HostObject))
    return false;
  const typed = left instanceof HostObject || right instanceof HostObject;
  const [a, b] = [fieldsOf(left, typed), fieldsOf(right, typed)];
  return !!a && !!b && a.size === b.size && [...a].every(([name, field]) => inner(field, b.get(name)));
}
