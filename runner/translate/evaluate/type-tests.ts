import { apiType, enumMember, enums, type NodeOf } from '../../spec/index.js';
import { SdkObject } from '../bridge/sdk-object.js';
import { specError } from '../stop.js';
import type { Task } from '../task.js';
import { same } from '../values/equality.js';
import { asList, wrongKind } from '../values/expect.js';
import { Future } from '../values/future.js';
import { own } from '../values/native.js';
import { Callable, Dict, EnumValue, HostObject, type Value } from '../values/value.js';
import { asSdkSees, memberOf } from '../builtins/members.js';
import { awaitable } from '../builtins/library/futures.js';
import { adjectives } from '../builtins/library/adjectives.js';
import type { Scope } from './scope.js';
import { validTypes } from '../resolve/valid.js';

function isEmpty(value: Value): boolean {
  if (value === null) return true;
  if (value instanceof Dict) return value.entries.size === 0;
  if (typeof value === 'string' || Array.isArray(value) || value instanceof Uint8Array) return value.length === 0;
  throw wrongKind(value, 'text, bytes, a list or a map');
}

function isComplete(given: Value): boolean {
  const value = awaitable(given);
  if (!(value instanceof Future)) throw specError('only a future can be complete');
  return value.ending !== undefined;
}

const groups: [names: string, test: (value: Value) => boolean][] = [
  ['String string', (value) => typeof value === 'string'],
  ['Number number Float Double Duration', (value) => typeof value === 'number' && Number.isFinite(value)],
  ['Int Integer integer', (value) => Number.isInteger(value)],
  // Adapters give times as milliseconds since the epoch. This range is 1973 to 5138, which rules out seconds.
  ['DateTime Time', (value) => typeof value === 'number' && value >= 1e11 && value < 1e14],
  ['Bool Boolean boolean', (value) => typeof value === 'boolean'],
  ['Binary Bytes bytes Uint8List []byte', (value) => value instanceof Uint8Array],
  ['List Array list array', (value) => Array.isArray(value)],
  ['Object Map Dict object map', (value) => value instanceof Dict],
  ['Function function', (value) => value instanceof Callable],
  ['empty', isEmpty],
  ['none', (value) => value === null],
  ['SET set PRESENT present', (value) => value !== null],
  ['complete', isComplete],
];

export const plainTypes: Record<string, (value: Value) => boolean> = Object.fromEntries([
  ...groups.flatMap(([names, test]) => names.split(' ').map((name) => [name, test])),
  ...Object.entries(adjectives),
]);

export function isOfType(scope: Scope, value: Value, name: string): boolean {
  const plain = own(plainTypes, name);
  if (plain) return plain(value);
  if (enums.has(name))
    return value instanceof EnumValue && value.type === name && enumMember(name, value.name) !== undefined;
  const type = apiType(name);
  if (type) {
    const object = asSdkSees(scope.run, value);
    return object instanceof Dict ? object.type === type.name : object instanceof HostObject && object.is(type.name);
  }
  const variable = scope.find(name);
  if (variable === undefined) throw specError(`${name} is not a type`);
  return same(value, variable);
}

export function* testType(scope: Scope, value: Value, node: NodeOf<'is'>): Task<boolean> {
  const { itemType } = node;
  const names = node.names.flatMap((name) => (name === 'valid' ? validTypes(scope.run.code?.types, node) : name));
  // In a check, the absent value must not pass for an empty one.
  if (scope.evidence && value === null && names.join() === 'empty')
    throw wrongKind(value, 'text, bytes, a list or a map');
  if (!names.some((name) => isOfType(scope, value, name))) return false;
  if (itemType === undefined) return true;
  const items = asList(value instanceof SdkObject ? yield* memberOf(scope.run, value, 'items') : value);
  return items.every((item) => isOfType(scope, item, itemType));
}
