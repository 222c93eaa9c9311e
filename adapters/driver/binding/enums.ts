import { enumKey, enums } from '../../../runner/spec/vocabulary/index.js';
import type { Datum, EnumDatum } from '../../../runner/sdk/index.js';
import { type Names, own, spell } from './names.js';
import type { Native } from './native.js';

/** The path of the SDK's constant for a member of an enumeration, or its plain value. */
function spelling({ table }: Names, type: string, member: string): string | { value: string | number } {
  const entry = own(table.enums, type);
  const listed = own(entry?.members, member);
  if (listed !== undefined) return listed;
  if (entry?.text) return { value: spell(entry.text, member) };
  return spell(entry?.constant ?? table.convention.constant, member, type);
}

export function constantOf(names: Names, type: string, member: string): Native {
  const spelt = spelling(names, type, member);
  return typeof spelt === 'string' ? names.reach(spelt) : spelt.value;
}

/** Those that follow the convention come first, so that of two names for one constant the SDK's own is chosen. */
export function membersOf({ table }: Names, type: string): string[] {
  const listed = Object.keys(own(table.enums, type)?.members ?? {});
  return [...Object.keys(enums.get(type) ?? {}).filter((member) => !listed.includes(member)), ...listed];
}

/** The member that the SDK spells with this plain value. */
export function memberValued(names: Names, type: string, value: Datum): string | undefined {
  return membersOf(names, type).find((member) => {
    const spelt = spelling(names, type, member);
    return typeof spelt !== 'string' && spelt.value === value;
  });
}

/** One of the SDK's constants, as the spec knows it. `declared` is the enumeration that the spec expects, if any. */
export function fromConstant(names: Names, constant: EnumDatum & { value?: Datum }, declared?: string): Datum {
  const className = constant.type?.slice(constant.type.lastIndexOf('.') + 1) ?? '';
  const type = declared ?? (enums.has(className) || own(names.table.enums, className) ? className : undefined);
  if (type === undefined) return constant.value ?? { kind: 'enum', name: constant.name };
  const spellings = [constant.name, className + constant.name].map(enumKey);
  const name = membersOf(names, type).find((member) => {
    const spelt = spelling(names, type, member);
    return typeof spelt === 'string' && spellings.includes(enumKey(spelt));
  });
  if (name !== undefined && !enums.has(type)) return name.toLowerCase();
  return { kind: 'enum', type, name: name ?? constant.name.replace(className, '') };
}
