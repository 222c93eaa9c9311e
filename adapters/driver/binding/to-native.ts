import { apiType } from '../../../runner/spec/vocabulary/index.js';
import type { Datum, Lack, RecordDatum } from '../../../runner/sdk/index.js';
import { mapValues } from '../shape.js';
import { constantOf, membersOf } from './enums.js';
import { listOf, own, spell } from './names.js';
import { callOf, type Native, type NativeFields, tagged, unsupported } from './native.js';
import { isOfKind, type Plan } from './plan.js';
import { construction } from './routes.js';
import type { FieldRule, Form, Passing } from './schema.js';

/** Sees each field's value on its way to the SDK. */
export type Lend = (name: string, value: Native) => Native;

export type How = Passing & { pass?: Form };

const conversions: Record<NonNullable<Passing['as']>, (value: Datum) => Datum> = {
  text: (value) => (typeof value === 'number' || typeof value === 'boolean' ? String(value) : value),
  lowercase: (value) => (tagged(value, 'enum') ? value.name.toLowerCase() : value),
  list: (value) => [value],
  not: (value) => (typeof value === 'boolean' ? !value : value),
  keyName: (value) => (typeof value === 'string' ? value.replace(/:.*/s, '') : value),
  keySecret: (value) => (typeof value === 'string' ? (/:(.*)/s.exec(value)?.[1] ?? null) : value),
};

/** A value of the spec's, as the SDK takes it. `place` is the parameter or field that it is given as. */
export function toNative(plan: Plan, given: Datum, how: How = {}, place?: Lack): Native {
  const { names } = plan;
  const value = how.as && given !== null ? conversions[how.as](given) : given;
  if (typeof value === 'string' && how.enum) {
    const member = membersOf(names, how.enum).find((name) => name.toLowerCase() === value.toLowerCase());
    if (member) return toNative(plan, { kind: 'enum', type: how.enum, name: member });
  }
  if (value === null || typeof value !== 'object' || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map((item) => toNative(plan, item, { ...how, as: undefined }, place));
  switch (value.kind) {
    case 'enum': {
      const { type = '', name } = value;
      return plan.path(constantOf(names, type, name), { type, member: name });
    }
    case 'time':
    case 'duration': {
      const unit = how.unit ?? names.table.convention.unit;
      return unit === 'native' ? value : value.ms / (unit === 'seconds' ? 1000 : 1);
    }
    case 'callback':
      return how.callback ? { ...value, style: how.callback } : value;
    case 'handle':
      return value;
    case 'record':
      return recordToNative(plan, value, how.pass, place);
  }
}

function recordToNative(plan: Plan, record: RecordDatum, chosen: Form | undefined, place?: Lack): Native {
  const { type, fields } = record;
  const entry = type === undefined ? undefined : own(plan.names.table.types, type);
  const form = chosen ?? entry?.pass;
  if (type === undefined || form === 'json') {
    return { kind: 'record', fields: mapValues(fields, (field) => toNative(plan, field, { pass: form })) };
  }
  const asObject = form === 'object' || (!form && (entry?.new || plan.names.classOf(type)));
  return asObject ? construction(plan, type, fields) : { kind: 'record', fields: namedFields(plan, record, place) };
}

/** A JSON object as the type that one of its fields marks. As in any decoder, fields with no place are left out. */
export function asReturned(value: Datum, returns: Record<string, string> = {}): Datum {
  if (!tagged(value, 'record') || value.type !== undefined) return value;
  const type = Object.entries(returns).find(([mark]) => own(value.fields, mark))?.[1];
  if (type === undefined) return value;
  const fields = Object.entries(value.fields).flatMap(([name, field]): [string, Datum][] => {
    const declared = apiType(type)?.members.get(name);
    if (declared?.kind !== 'property') return [];
    const kind = own({ Time: 'time', Duration: 'duration' } as const, declared.type.name);
    return [[name, kind && typeof field === 'number' ? { kind, ms: field } : field]];
  });
  return { kind: 'record', type, fields: Object.fromEntries(fields) };
}

interface Field {
  /** The last part of the spec's name. */
  name: string;
  value: Datum;
  rule: FieldRule;
  lack: Lack;
}

/** Each field of a record, with the table's rule for it. A field whose own fields have rules gives those instead. */
function fieldsOf(plan: Plan, { type, fields }: RecordDatum, place: Lack | undefined, prefix = ''): Field[] {
  const rules = own(plan.names.table.types, type ?? '')?.fields ?? {};
  return Object.entries(fields).flatMap(([name, value]): Field[] => {
    const key = prefix + name;
    if (Object.keys(rules).some((other) => other.startsWith(`${key}.`))) {
      if (value === null) return [];
      if (tagged(value, 'record')) return fieldsOf(plan, { ...value, type }, place, `${key}.`);
    }
    const declared = apiType(type ?? '')?.members.get(name);
    const inner = tagged(value, 'record') ? value.fields : {};
    const present = Object.keys(inner).filter((each) => inner[each] !== null);
    const listed = own(rules, key) ?? own(rules, `${prefix}*`);
    const rule: FieldRule =
      listOf(typeof listed === 'string' ? { name: listed } : listed).find(
        ({ is, only }: FieldRule) =>
          (is === undefined || isOfKind(value, is)) && (!only || only.toSorted().join() === present.toSorted().join()),
      ) ?? {};
    if (tagged(value, 'callback') && declared?.kind === 'property')
      plan.callbacks.set(value.id, { args: declared.type.args, returns: rule.returns });
    if (rule.unsupported && value !== null) throw unsupported(rule.unsupported);
    // The features spec has a query's parameters on the method itself.
    const ofMethod = place?.parameter !== undefined && (type === undefined || type === 'QueryParams');
    const lack = ofMethod ? { ...place, parameter: name } : { type: type ?? '', member: key };
    return [{ name, value: rule.from ? (own(inner, rule.from) ?? null) : value, rule, lack }];
  });
}

function fieldValue(plan: Plan, value: Datum, rule: FieldRule): Native {
  const native = toNative(plan, value, rule);
  return rule.through ? callOf(plan.names.reach(rule.through), { args: [native] }) : native;
}

/** A record's fields under the SDK's names. The keys of a plain JSON object are data, and stay as they are. */
export function namedFields(plan: Plan, record: RecordDatum, place?: Lack, lend?: Lend): NativeFields {
  return Object.fromEntries(
    fieldsOf(plan, record, place).map(({ name, value, rule, lack }) => {
      const native = rule.name ?? (record.type === undefined ? name : plan.names.member(name));
      plan.blame(native, lack);
      const passed = fieldValue(plan, value, rule);
      return [native, lend?.(name, passed) ?? passed];
    }),
  );
}

/** A record as functional options: with the pattern `With{Name}`, the field `limit` is `WithLimit(limit)`. */
export function optionCalls(plan: Plan, record: RecordDatum, pattern: string, place: Lack, lend: Lend): Native[] {
  return fieldsOf(plan, record, place).flatMap(({ name, value, rule, lack }) => {
    if (value === null) return [];
    const target = plan.path(plan.names.reach(spell(pattern, rule.name ?? name)), lack);
    if (rule.entries) return entryCalls(plan, value, target, rule);
    const native = fieldValue(plan, value, rule);
    return [callOf(target, { args: rule.spread && Array.isArray(native) ? native : [lend(name, native)] })];
  });
}

/** Calls `target` with each key and value of a map. */
export function entryCalls(plan: Plan, map: Datum, target: Native, how: How): Native[] {
  if (!tagged(map, 'record'))
    throw unsupported(`${plan.names.sdk} takes keys and values here, and nothing but a map has them`);
  return Object.entries(map.fields).map(([key, value]) => callOf(target, { args: [key, toNative(plan, value, how)] }));
}
