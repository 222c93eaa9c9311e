import { apiType, enums, type TypeRef } from '../../../runner/spec/vocabulary/index.js';
import type { Datum, Handle, RecordDatum } from '../../../runner/sdk/index.js';
import { mapValues } from '../shape.js';
import { fromConstant, memberValued } from './enums.js';
import { lineageOf, type Names, own } from './names.js';
import { tagged } from './native.js';
import type { Route, Unit } from './schema.js';

export function fromJson(json: unknown): Datum {
  if (Array.isArray(json)) return json.map(fromJson);
  if (json === null || typeof json !== 'object') return json as Datum;
  return { kind: 'record', fields: mapValues(json as Record<string, unknown>, fromJson) };
}

const conversions: Record<NonNullable<Route['as']>, (value: Datum) => Datum> = {
  not: (value) => (typeof value === 'boolean' ? !value : value),
  list: (value) => (Array.isArray(value) ? value : [value]),
  json: (value) =>
    value instanceof Uint8Array || typeof value === 'string'
      ? fromJson(JSON.parse(Buffer.from(value).toString()))
      : value,
  map: (value) =>
    Array.isArray(value) ? { kind: 'record', fields: Object.fromEntries(value as [string, Datum][]) } : value,
  key: (value) => (Array.isArray(value) && value.every((part) => typeof part === 'string') ? value.join(':') : null),
};

export const alternatives = (type: TypeRef | undefined): TypeRef[] =>
  type === undefined ? [] : type.name === 'Union' ? type.args : [type];

/** Puts what one session's SDK gives into the spec's names and units. */
export class Reader {
  private readonly handles = new Map<number, Handle>();
  private readonly classes = new Map<number, string | undefined>();

  constructor(private readonly names: Names) {}

  /** What a route gave. */
  result(native: Datum, route: Route, declared: TypeRef | undefined): Datum {
    const value = route.as ? conversions[route.as](native) : native;
    if (!route.into) return this.value(value, declared, route.unit);
    return { kind: 'record', type: declared?.name, fields: { [route.into]: this.value(value) } };
  }

  /** `made` is the type that the object was constructed as, which counts if its class is not known. */
  handle({ id, types: classes }: Handle, made?: string): Handle {
    let handle = this.handles.get(id);
    if (!handle) {
      const types = this.names.typesOf(classes);
      const unknown = made !== undefined && !types.includes(made) && own(this.names.table.types, made)?.new;
      handle = { kind: 'handle', id, types: unknown ? lineageOf(made) : types };
      this.handles.set(id, handle);
      this.classes.set(id, classes[0]);
    }
    return handle;
  }

  /** The SDK's name for an object's class. */
  classOf({ id }: Handle): string | undefined {
    return this.classes.get(id);
  }

  value(native: Datum, declared?: TypeRef, unit?: Unit): Datum {
    const options = alternatives(declared);
    const enumeration = options.find(({ name }) => enums.has(name))?.name;
    if (typeof native === 'number' && (declared?.name === 'Time' || declared?.name === 'Duration')) {
      const seconds = (unit ?? this.names.table.convention.unit) === 'seconds';
      // Through microseconds, since 1.001 * 1000 is not 1001.
      return {
        kind: declared.name === 'Time' ? 'time' : 'duration',
        ms: seconds ? Math.round(native * 1e6) / 1000 : native,
      };
    }
    const name = enumeration && memberValued(this.names, enumeration, native);
    if (name) return { kind: 'enum', type: enumeration, name };
    if (Array.isArray(native)) {
      const item = options.find((option) => option.name === 'List' || option.name === 'Set')?.args[0];
      return native.map((each) => this.value(each, item, unit));
    }
    if (tagged(native, 'enum')) return fromConstant(this.names, native, enumeration);
    if (tagged(native, 'handle')) return this.handle(native);
    return tagged(native, 'record') ? this.record(native, options) : native;
  }

  /** A map stands for plain data where the table says that the SDK takes that type as one. */
  private record({ fields }: RecordDatum, options: TypeRef[]): RecordDatum {
    const { names } = this;
    const type = options
      .map(({ name }) => apiType(name))
      .find((each) => each && own(names.table.types, each.name)?.pass === 'map');
    if (!type) return { kind: 'record', fields: mapValues(fields, (field) => this.value(field)) };
    const rules = own(names.table.types, type.name)?.fields;
    const members = [...type.members.values()];
    const entries = Object.entries(fields).map(([key, field]): [string, Datum] => {
      const member = members.find(({ name }) => {
        const rule = own(rules, name);
        return key === ((typeof rule === 'object' && !Array.isArray(rule) ? rule.name : rule) ?? names.member(name));
      });
      return [member?.name ?? key, this.value(field, member?.kind === 'property' ? member.type : undefined)];
    });
    return { kind: 'record', type: type.name, fields: Object.fromEntries(entries) };
  }
}
