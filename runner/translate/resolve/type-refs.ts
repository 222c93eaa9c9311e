import {
  type ApiMember,
  apiType,
  type Argument,
  memberName,
  type ApiParameter,
  type Signature,
  type TypeRef,
} from '../../spec/index.js';
import { harnessTypes } from './harness-types.js';

/** `undefined` is a type that inference cannot tell. No rule objects to it. */
export type Type = TypeRef | undefined;

export const named = (name: string, ...args: TypeRef[]): TypeRef => ({ name, args });

export const alternatives = (type: Type): TypeRef[] => (type?.name === 'Union' ? type.args : type ? [type] : []);

export const is = (type: Type, name: string): boolean => type?.name === name;

export function union(types: Type[]): Type {
  if (types.some((type) => !type || ['Any', 'T', 'Void'].includes(type.name))) return undefined;
  const distinct = [...new Map(types.flatMap(alternatives).map((type) => [JSON.stringify(type), type])).values()];
  return distinct.length > 1 ? named('Union', ...distinct) : distinct[0];
}

export function itemOf(type: Type): Type {
  if (is(type, 'Wire')) return type;
  return union(alternatives(type).map(({ name, args }) => (name === 'List' ? args[0] : undefined)));
}

export function listOf(item: Type): TypeRef {
  return named('List', item ?? named('Any'));
}

/** `type` as declared in `owner`, with the owner's argument for `T`. */
export function within(owner: TypeRef, type: TypeRef): TypeRef {
  if (type.name === 'T') return owner.args[0] ?? named('Any');
  return named(type.name, ...type.args.map((argument) => within(owner, argument)));
}

/** The members of one of the SDK's or the harness's types. `Type<X>` is the class X itself. */
export function membersOf({ name, args }: TypeRef): Map<string, ApiMember> | undefined {
  if (name === 'Type') return apiType(args[0]?.name ?? '')?.statics;
  return (harnessTypes.get(name) ?? apiType(name))?.members;
}

export const memberOf = (type: TypeRef, name: string): ApiMember | undefined => membersOf(type)?.get(memberName(name));

/** Each argument's parameter, or nothing if they do not fit. Gathered arguments share one parameter. */
export function bind({ parameters }: Signature, args: Argument[]): Map<Argument, ApiParameter> | undefined {
  const bound = new Map<Argument, ApiParameter>();
  for (const argument of [...args.filter(({ name }) => name), ...args.filter(({ name }) => !name)]) {
    const taken = [...bound.values()];
    const parameter = argument.name
      ? (parameters.find(({ name }) => name === argument.name) ?? parameters.find(({ gathers }) => gathers))
      : parameters.find((each) => !taken.includes(each));
    if (!parameter) return undefined;
    bound.set(argument, parameter);
  }
  return bound;
}
