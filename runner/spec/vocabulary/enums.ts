import { memoize } from '../../support/index.js';
import { addedEnums } from './additions/index.js';
import type { EnumMembers } from './declarations.js';
import { shipped } from './shipped.js';

/** Every enumeration that specs name, with each member's number on the wire where it has one. */
export const enums = new Map<string, EnumMembers>();

/** A member's name without its case or punctuation: `message.create` and `MESSAGE_CREATE` have one key. */
export const enumKey = memoize((name) => name.replace(/[._\- ]/g, '').toLowerCase());

const byKey = new Map<string, Map<string, string>>();
const typesByKey = new Map<string, string[]>();

/** A bare name that several enumerations have is of the first of these, if any has it. */
const precedence = (
  'ProtocolMessageAction PresenceAction MessageAction AnnotationAction ObjectOperationAction ObjectsMapSemantics ' +
  'Flag ChannelMode ConnectionState ConnectionEvent ChannelState ChannelEvent'
).split(' ');

export function useEnums(changed: Record<string, EnumMembers>): void {
  const declared = { ...shipped.enums, ...changed };
  for (const each of [enums, byKey, typesByKey]) each.clear();
  for (const type of new Set([...precedence, ...Object.keys(declared), ...Object.keys(addedEnums)])) {
    const members = { ...declared[type] };
    for (const [name, number] of Object.entries(addedEnums[type] ?? {}))
      if (number === null || !Object.values(members).includes(number)) members[name] ??= number;
    const names = Object.keys(members);
    enums.set(type, members);
    byKey.set(type, new Map(names.map((name) => [enumKey(name), name])));
    for (const key of names.map(enumKey)) typesByKey.set(key, [...(typesByKey.get(key) ?? []), type]);
  }
}

useEnums({});

/** The member of `type` that `name` spells, in any case. */
export function enumMember(type: string, name: string): string | undefined {
  return byKey.get(type)?.get(enumKey(name));
}

/** The enumerations that have such a member, wire actions first. */
export const enumsWith = (name: string): readonly string[] => typesByKey.get(enumKey(name)) ?? [];

export function wireNumber(type: string, name: string): number | null {
  const member = enumMember(type, name);
  return member === undefined ? null : (enums.get(type)?.[member] ?? null);
}

export function memberNumbered(type: string, wire: number): string | undefined {
  return Object.entries(enums.get(type) ?? {}).find(([, number]) => number === wire)?.[0];
}
