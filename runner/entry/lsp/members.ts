import { type ApiMember, apiType, enums, type TypeRef } from '../../spec/index.js';
import { alternatives, harnessTypes, membersOf } from '../../translate/index.js';
import type { Owner } from './cursor.js';

export interface Member {
  name: string;
  kind: 'method' | 'property' | 'value';
  /** Its type, or each of its signatures on a line. */
  detail: string;
  clauses: string[];
}

function typeText({ name, args }: TypeRef): string {
  const parts = args.map(typeText);
  if (name === 'List') return `[${parts.join()}]`;
  return name === 'Union' ? parts.join(' | ') : parts.length > 0 ? `${name}<${parts.join(', ')}>` : name;
}

function detailOf(member: ApiMember): string {
  if (member.kind === 'property') return `${member.name}: ${typeText(member.type)}`;
  const forms = member.signatures.map(({ parameters, io, result }) => {
    const list = parameters.map(({ name, optional, type }) => `${name}${optional ? '?' : ''}: ${typeText(type)}`);
    return `${member.name}(${list.join(', ')}) => ${io ? 'io ' : ''}${typeText(result)}`;
  });
  return forms.join('\n');
}

/** Of a mock, only what its contract has: lint warns of the rest. */
function offered(type: TypeRef, field: boolean): ApiMember[] {
  const members = [...(membersOf(type)?.values() ?? [])];
  const { mock, declared, customary } = harnessTypes.get(type.name) ?? {};
  if (!mock) return field ? members.filter(({ kind }) => kind === 'property' && apiType(type.name)?.data) : members;
  return members.filter(({ name }) => name in { ...declared, ...customary } && (!field || name.startsWith('on')));
}

export function membersAt({ type, field }: Owner): Member[] {
  const members = alternatives(type).flatMap((each): Member[] => {
    if (each.name !== 'Enum') return offered(each, field).map((member) => ({ ...member, detail: detailOf(member) }));
    const owner = each.args[0]?.name ?? '';
    return Object.keys(enums.get(owner) ?? {}).map((name) => ({
      name,
      kind: 'value',
      detail: `${owner}.${name}`,
      clauses: [],
    }));
  });
  return [...new Map(members.map((member) => [member.name, member])).values()];
}
