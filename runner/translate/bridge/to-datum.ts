import {
  apiType,
  type ApiType,
  builtBySdk,
  enumMember,
  enums,
  enumsWith,
  memberName,
  type TypeRef,
  unknownMemberMessage,
} from '../../spec/index.js';
import type { Datum, Fields } from '../../sdk/index.js';
import type { RunningTest } from '../running-test.js';
import { specError } from '../stop.js';
import { refuseMisspeltMember, requireMemberOf } from '../values/enumerations.js';
import { format } from '../values/format.js';
import { requireBounded } from '../values/size.js';
import { Callable, Dict, EnumValue, type Value } from '../values/value.js';
import { alternatives } from './alternatives.js';
import { SdkObject } from './sdk-object.js';
import { twinOf } from './twin.js';

export function unknownMember(type: string, name: string): never {
  throw specError(unknownMemberMessage(type, name));
}

export function toFields(
  run: RunningTest,
  entries: Map<string, Value>,
  type: ApiType | undefined,
  item?: TypeRef,
): Fields {
  return Object.fromEntries(
    [...entries].map(([given, value]) => {
      if (!type) return [given, toDatum(run, value, item)];
      const member = type.members.get(memberName(given)) ?? unknownMember(type.name, given);
      return [member.name, toDatum(run, value, member.kind === 'property' ? member.type : undefined)];
    }),
  );
}

function record(run: RunningTest, dict: Dict, options: TypeRef[]): Datum {
  if (dict.twin instanceof SdkObject) return dict.twin.target;
  for (const [name, field] of dict.entries)
    if (field instanceof Callable && name !== 'logHandler') field.answers = true;
  const plain = options.find(({ name }) => name === 'Json' || name === 'Dict');
  const declared = plain ? undefined : options.find(({ name }) => apiType(name))?.name;
  const type = apiType(dict.type ?? declared ?? '');
  const twin = dict.type !== undefined && builtBySdk.has(dict.type) ? twinOf(run, dict) : null;
  if (twin) return twin.target;
  return {
    kind: 'record',
    ...(type && { type: type.name }),
    fields: toFields(run, dict.entries, type, plain?.args[0]),
  };
}

/** A spec's value for the SDK, converted by the type that the vocabulary declares for its place. */
export function toDatum(run: RunningTest, value: Value, expected?: TypeRef): Datum {
  requireBounded(value);
  const options = alternatives(expected);
  const enumeration = options.find(({ name }) => enums.has(name))?.name;
  if (typeof value === 'number' && (expected?.name === 'Time' || expected?.name === 'Duration')) {
    return { kind: expected.name === 'Time' ? 'time' : 'duration', ms: value };
  }
  if (value instanceof EnumValue || (typeof value === 'string' && enumeration)) {
    const written = typeof value === 'string' ? value : value.name;
    const type = enumeration ?? (value instanceof EnumValue ? value.type : undefined) ?? enumsWith(written)[0];
    if (enumeration && value instanceof EnumValue) requireMemberOf(enumeration, value);
    if (value instanceof EnumValue && value.type !== undefined && expected?.name === 'String')
      throw specError(`${value.type}.${value.name} is given where text is needed`);
    const name = type === undefined ? undefined : enumMember(type, written);
    if (name !== undefined) return { kind: 'enum', type, name };
    if (typeof value === 'string' && type && !options.some(({ name }) => name === 'String'))
      refuseMisspeltMember(type, value);
    // Other text may be the test of a wrong value, but a listener for a misspelt event would just stay silent.
    if (typeof value !== 'string' || (type?.endsWith('Event') && !options.some(({ name }) => name === 'String')))
      throw specError(`${written} is not a member of ${type ?? 'any enumeration'}`);
  }
  if (value === null || typeof value !== 'object' || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) {
    const item = options.find(({ name }) => name === 'List')?.args[0];
    return value.map((element) => toDatum(run, element, item));
  }
  if (value instanceof Dict) return record(run, value, options);
  if (value instanceof SdkObject) return value.asDatum();
  if (value instanceof Callable) {
    return {
      kind: 'callback',
      id: run.bridge.callbackId(value, options.find(({ name }) => name === 'Fn')?.args ?? []),
    };
  }
  const decode = expected?.name === 'VCDiffDecoder' && 'get' in value ? value.get('decode') : undefined;
  if (decode instanceof Callable) return record(run, Dict.of({ decode }), options);
  throw specError(`${format(value)} cannot be passed to the SDK`);
}
