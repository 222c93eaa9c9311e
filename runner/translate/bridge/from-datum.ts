import { apiType, enumKey, enumMember, enums, type TypeRef } from '../../spec/index.js';
import type { Datum, Handle } from '../../sdk/index.js';
import type { RunningTest } from '../running-test.js';
import { Dict, EnumValue, HeaderDict, ValueSet, type Value } from '../values/value.js';
import { alternatives } from './alternatives.js';
import { SdkObject } from './sdk-object.js';

function member(type: string | undefined, name: string): EnumValue {
  return new EnumValue(type, (type === undefined ? undefined : enumMember(type, name)) ?? enumKey(name).toUpperCase());
}

function objectFor(run: RunningTest, handle: Handle, declared: TypeRef | undefined): SdkObject {
  const known = run.bridge.objects.get(handle.id);
  if (known instanceof SdkObject) return known.alsoDeclared(declared);
  const object = new SdkObject(run, handle, declared);
  run.bridge.objects.set(handle.id, object);
  object.watchStates();
  return object;
}

/** What an SDK gave, as a spec's value. The declared type says which words are members and which maps are typed. */
export function fromDatum(run: RunningTest, datum: Datum, declared: TypeRef | undefined): Value {
  const enumeration = declared && enums.has(declared.name) ? declared.name : undefined;
  if (typeof datum === 'string' && enumeration) return member(enumeration, datum);
  if (datum === null || typeof datum !== 'object' || datum instanceof Uint8Array) return datum;
  if (Array.isArray(datum)) {
    if (declared?.name === 'Set') return ValueSet.from(datum.map((item) => fromDatum(run, item, declared.args[0])));
    const item = alternatives(declared).find(({ name }) => name === 'List')?.args[0];
    return run.shared.copied(datum.map((element) => fromDatum(run, element, item)));
  }
  switch (datum.kind) {
    case 'enum':
      return member(enumeration ?? datum.type, datum.name);
    case 'time':
    case 'duration':
      return datum.ms;
    case 'callback':
      return run.bridge.callable(datum.id);
    case 'handle':
      return objectFor(run, datum, declared);
    case 'record': {
      if (datum.type !== undefined || alternatives(declared).some(({ name }) => apiType(name))) {
        return new SdkObject(run, datum, declared);
      }
      const item = declared?.name === 'Dict' ? declared.args[0] : undefined;
      const entries = Object.entries(datum.fields).map(([name, field]): [string, Value] => [
        name,
        fromDatum(run, field, item),
      ]);
      return run.shared.copied(declared?.name === 'Headers' ? new HeaderDict(entries) : new Dict(new Map(entries)));
    }
  }
}
