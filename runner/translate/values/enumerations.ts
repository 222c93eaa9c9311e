import { enumMember, enums } from '../../spec/index.js';
import { isSlip } from '../slips.js';
import { specError } from '../stop.js';
import type { EnumValue } from './value.js';

/** Enumerations whose members are interchangeable when their names agree. */
const families = [
  ['ConnectionState', 'ConnectionEvent'],
  ['ChannelState', 'ChannelEvent'],
  ['ChannelMode', 'Flag'],
  ['ObjectsSyncState', 'ObjectsEvent'],
];

const kinOf = (type: string): string[] => families.find((family) => family.includes(type)) ?? [type];

/** The rule for every place where a member, or its name, meets an enumeration: it has to be one of that enumeration's. */
export function requireMemberOf(expected: string, { type, name }: Pick<EnumValue, 'type' | 'name'>): void {
  const kin = kinOf(expected);
  if (!enums.has(expected)) return;
  if (type === undefined ? kin.some((each) => enumMember(each, name) !== undefined) : kin.includes(type)) return;
  throw specError(`${type === undefined ? name : `${type}.${name}`} is not a member of ${expected}`);
}

/** Text that names no member may be the test of a wrong value, unless it is a letter away from one. */
export function refuseMisspeltMember(expected: string, name: string): void {
  if (Object.keys(enums.get(expected) ?? {}).some((member) => isSlip(name, member)))
    requireMemberOf(expected, { type: undefined, name });
}
