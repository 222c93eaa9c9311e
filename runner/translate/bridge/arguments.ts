import { apiType, enums, type ApiParameter, type Signature, type TypeRef } from '../../spec/index.js';
import { specError } from '../stop.js';
import { Callable, Dict, EnumValue, HostObject, type Arguments, type Value } from '../values/value.js';

export interface Bound {
  signature: Signature;
  values: Map<ApiParameter, Value>;
}

/** Only as exact as it takes to tell overloads apart. */
function fits(value: Value, type: TypeRef): boolean {
  if (value === null || type.name === 'Any') return true;
  if (type.name === 'Union') return type.args.some((option) => fits(value, option));
  if (value instanceof Callable) return type.name === 'Fn';
  if (Array.isArray(value)) return type.name === 'List';
  if (value instanceof EnumValue) return enums.has(type.name);
  if (typeof value === 'string') return type.name === 'String' || enums.has(type.name);
  if (value instanceof HostObject) return value.is(type.name);
  if (!(value instanceof Dict)) return ['Number', 'Bool', 'Time', 'Duration', 'Bytes'].includes(type.name);
  if (value.type !== undefined) return apiType(value.type)?.lineage.includes(type.name) ?? false;
  return type.name === 'Json' || apiType(type.name) !== undefined;
}

function tryBinding(signature: Signature, args: Arguments, byType: boolean): Bound | undefined {
  const { parameters } = signature;
  const given = new Map<ApiParameter, Value>();
  const gathered = new Map<string, Value>();
  const gatherer = parameters.find(({ gathers }) => gathers);
  for (const [name, value] of args.named) {
    const parameter = parameters.find((candidate) => candidate.name === name);
    if (parameter) given.set(parameter, value);
    else if (gatherer) gathered.set(name, value);
    else return undefined;
  }
  if (gatherer && gathered.size > 0) {
    if (given.has(gatherer)) return undefined;
    given.set(gatherer, new Dict(gathered));
  }
  for (const value of args.positional) {
    const parameter = parameters.find((candidate) => !given.has(candidate));
    if (!parameter) return undefined;
    given.set(parameter, value);
  }
  if (byType && ![...given].every(([parameter, value]) => fits(value, parameter.type))) return undefined;
  const ordered = parameters.filter((parameter) => given.has(parameter));
  return { signature, values: new Map(ordered.map((parameter) => [parameter, given.get(parameter) ?? null])) };
}

/** Picks the overload and names every argument. A value of the wrong type still binds, as that may be the test. */
export function bindArguments(name: string, signatures: Signature[], args: Arguments): Bound {
  for (const byType of [true, false]) {
    for (const signature of signatures) {
      const bound = tryBinding(signature, args, byType);
      if (bound) return bound;
    }
  }
  const forms = signatures.map(
    ({ parameters }) => `${name}(${parameters.map((parameter) => parameter.name).join(', ')})`,
  );
  throw specError(`these arguments do not fit ${forms.join(' or ')}`);
}
