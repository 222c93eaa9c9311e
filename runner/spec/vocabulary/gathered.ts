import type { Declarations, DeclaredMember, DeclaredType } from './declarations.js';

/** Methods whose parameters, from some place on, reach an adapter as the fields of one record. */
const gathered: { methods: RegExp; from: number; name: string; type: string }[] = [
  { methods: /\.(?:stats|history)$|Presence\.get$/, from: 0, name: 'params', type: 'QueryParams' },
  { methods: /^Auth\.revokeTokens$/, from: 1, name: 'options', type: 'TokenRevocationOptions' },
];

/** The types with those parameters moved into their records, which thus have every field that the IDL lists. */
export function withRecords(declared: Declarations['types']): Map<string, DeclaredType> {
  const types = new Map(Object.entries(declared));
  for (const { methods, from, name, type: record } of gathered) {
    const fields: Record<string, DeclaredMember> = {};
    const gather = (form: string): string => {
      const close = form.indexOf(')');
      // Only the commas between parameters have a space after them.
      const parameters = form.slice(1, close).split(', ').filter(Boolean);
      for (const parameter of parameters.slice(from)) {
        const [label = '', type = 'Any'] = parameter.split(': ');
        const [field = '', ...clauses] = label.replace(/[*?]/g, '').split('@');
        fields[field] = { form: type, nullable: true, clauses: [...(fields[field]?.clauses ?? []), ...clauses] };
      }
      return `(${[...parameters.slice(0, from), `*${name}?: ${record}`].join(', ')}${form.slice(close)}`;
    };
    for (const [owner, type] of types) {
      for (const [method, member] of Object.entries(type.members)) {
        if (!Array.isArray(member.form) || !methods.test(`${owner}.${method}`)) continue;
        const members = { ...types.get(owner)?.members, [method]: { ...member, form: member.form.map(gather) } };
        types.set(owner, { ...type, members });
      }
    }
    types.set(record, { members: { ...fields, ...types.get(record)?.members } });
  }
  return types;
}
