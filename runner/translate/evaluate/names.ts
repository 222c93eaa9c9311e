import { apiType, enumMember, enums, enumsWith } from '../../spec/index.js';
import { builtin, isLibraryFunction } from '../builtins/index.js';
import { EnumType, TypeValue } from '../bridge/type-value.js';
import { specError } from '../stop.js';
import type { Task } from '../task.js';
import { EnumValue, type Value } from '../values/value.js';
import { memberOf } from '../builtins/members.js';
import { hasField } from './fields.js';
import type { Scope } from './scope.js';

/** Specs write members bare, in capitals or lower case: `ATTACHED`, `subscribe`, and `LOG_INFO` for a log level. */
export function bareMember(name: string): EnumValue | undefined {
  const level = name.startsWith('LOG_') ? enumMember('LogLevel', name.slice(4)) : undefined;
  if (level) return new EnumValue('LogLevel', level);
  const [type] = name === name.toUpperCase() || name === name.toLowerCase() ? enumsWith(name) : [];
  // A `channel` that the spec forgot to make is not the source CHANNEL.
  if (name === name.toLowerCase() && !/(?:State|Event|Mode|Action|Flag|Level|Semantics)$/.test(type ?? ''))
    return undefined;
  const member = type === undefined ? undefined : enumMember(type, name);
  return member?.toLowerCase() === name.toLowerCase() ? new EnumValue(undefined, member) : undefined;
}

/** A name that no variable has: a field of the item in hand, a definition, a built-in, a type or a member. */
export function* resolveName(scope: Scope, name: string, called = false): Task<Value> {
  const { run, subject } = scope;
  if (subject !== undefined && hasField(subject, name)) {
    run.provenance.add(scope.subjectOrigin);
    return yield* memberOf(run, subject, name);
  }
  const defining = scope.resolve(name);
  if (defining) return yield* defining;
  if (!called && isLibraryFunction(name) && !bareMember(name)) throw specError(`${name} is not defined`);
  const type = apiType(name);
  const value =
    builtin(run, name) ??
    (type ? new TypeValue(run, type) : enums.has(name) ? new EnumType(run, name) : bareMember(name));
  if (value !== undefined) return value;
  throw specError(`${name} is not defined`);
}
