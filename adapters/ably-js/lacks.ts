import type { Datum, EnumDatum, Fields, Member } from '../../runner/sdk/index.js';
import { apiType } from '../../runner/spec/vocabulary/index.js';
import { Absent, type Instance, type Js, unsupported } from './binding.js';
import { nativeNames } from './names.js';
import { spell } from './spellings.js';

/** Data that the SDK acts on field by field. It passes other data on whole, and so need not know its fields. */
const optionTypes = new Set(['ClientOptions', 'AuthOptions', 'ChannelOptions']);

export function missing(type: string, member: string, parameter?: string): never {
  const what = parameter ? `parameter ${parameter} of ${type}.${member}` : `${type}.${member}`;
  throw new Absent('missing', `ably-js has no ${what}`, { type, member, ...(parameter && { parameter }) });
}

function assigns(self: Js, name: string): boolean {
  const assignment = new RegExp(`\\.${name}\\s*=[^=]`);
  for (let type = self.constructor; typeof type === 'function' && type.name; type = Object.getPrototypeOf(type)) {
    if (assignment.test(Function.prototype.toString.call(type))) return true;
  }
  return false;
}

/** The SDK's name for a property that it has, whether or not the property is set on this object. */
export function propertyName(self: Js, { type, name }: Member, { declarations }: Instance): string {
  const names = nativeNames(name);
  const lineage = apiType(type)?.lineage ?? [type];
  const mayBeUnset = (native: string): boolean =>
    assigns(self, native) || (declarations.mentions(native) && declarations.declares(lineage, native) !== false);
  return names.find((native) => native in self) ?? names.find(mayBeUnset) ?? missing(type, name);
}

/** The SDK's name for an option. */
export function optionName(type: string | undefined, name: string, { declarations }: Instance): string | undefined {
  if (type === undefined || !optionTypes.has(type)) return name;
  return nativeNames(name).find((native) => declarations.mentions(native));
}

function requireValue(value: EnumDatum, { declarations }: Instance): void {
  const spelt = spell(value);
  if (spelt === undefined || (typeof spelt === 'string' && !declarations.mentions(spelt)))
    missing(value.type ?? 'enumeration', value.name);
}

function requireOptions(type: string | undefined, fields: Fields, sdk: Instance): void {
  const lacked = Object.keys(fields).find((name) => optionName(type, name, sdk) === undefined);
  if (type === undefined || lacked === undefined) return;
  if (apiType(type)?.members.get(lacked)?.optional || lacked === 'fallbackHostsUseDefault')
    unsupported(`ably-js leaves out the optional ${type}.${lacked}`);
  missing(type, lacked);
}

/** Refuses an option or a member of an enumeration that the SDK lacks, which it would take in silence. */
export function requireKnown(datum: Datum, sdk: Instance): void {
  if (datum === null || typeof datum !== 'object' || datum instanceof Uint8Array) return;
  if (Array.isArray(datum)) return datum.forEach((item) => requireKnown(item, sdk));
  if (datum.kind === 'enum') requireValue(datum, sdk);
  if (datum.kind !== 'record') return;
  requireOptions(datum.type, datum.fields, sdk);
  requireKnown(Object.values(datum.fields), sdk);
}
