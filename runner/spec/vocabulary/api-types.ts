import { additions, typeAliases } from './additions/index.js';
import type { Declarations, DeclaredMember, DeclaredType } from './declarations.js';
import { withRecords } from './gathered.js';
import { flatName, parseSignature, parseType, type Signature, type TypeEntry, type TypeRef } from './notation.js';

type Shape = { kind: 'property'; type: TypeRef } | { kind: 'method'; signatures: Signature[]; assignable?: true };

export type ApiMember = Shape & {
  name: string;
  /** An SDK without it is `unsupported`, not failing. */
  optional: boolean;
  /** It is never absent, which is how plain data is recognised. */
  required: boolean;
  /** The property, or the method's result, may be null. */
  nullable: boolean;
  /** The IDL says so, or it is a property of an object that only the SDK makes. */
  readonly: boolean;
  inIdl: boolean;
  /** The IDs that the IDL labels it with. */
  clauses: string[];
};

export interface ApiType extends Pick<TypeEntry, 'data' | 'internal' | 'positional'> {
  name: string;
  /** The type itself, then its ancestors. */
  lineage: string[];
  inIdl: boolean;
  /** The IDs that the IDL labels it with. `RTL*` stands for all that start so. */
  clauses: string[];
  members: Map<string, ApiMember>;
  statics: Map<string, ApiMember>;
}

const entriesByType = new Map<string, TypeEntry[]>();
for (const [name, entry] of additions.flatMap(({ types }) => Object.entries(types)))
  entriesByType.set(name, [...(entriesByType.get(name) ?? []), entry]);

const isMethod = (form: string | string[]): boolean => Array.isArray(form) || form.startsWith('(');

function shapeOf(form: string | string[]): Shape {
  return isMethod(form)
    ? { kind: 'method', signatures: [form].flat().map(parseSignature) }
    : { kind: 'property', type: parseType(String(form)) };
}

/** A member that is kept by hand, laid over the one that the IDL declares. */
function overlaid(key: string, form: string | string[], declared: ApiMember | undefined): ApiMember {
  const shape = shapeOf(form);
  if (shape.kind === 'method' && declared?.kind === 'method') {
    const own = [...shape.signatures];
    const covered = ({ parameters }: Signature): boolean =>
      own.some((signature) =>
        parameters.every(
          ({ name, type }, index) =>
            signature.parameters.some((each) => each.name === name) || takes(signature.parameters[index]?.type, type),
        ),
      );
    shape.signatures.push(...declared.signatures.filter((signature) => !covered(signature)));
  }
  return {
    name: key.replace(/^[+~!]+/, ''),
    optional: key.includes('~') || (declared?.optional ?? false),
    required: key.includes('!'),
    nullable: declared?.nullable ?? true,
    readonly: declared?.readonly ?? false,
    inIdl: declared?.inIdl ?? false,
    clauses: declared?.clauses ?? [],
    ...shape,
  };
}

const takes = (own: TypeRef | undefined, type: TypeRef): boolean =>
  own?.name === type.name ||
  own?.name === 'Any' ||
  (own?.name === 'Union' && own.args.some((option) => takes(option, type)));

/** The types of one vocabulary: what the IDL declares, with the additions. Each is built when first asked for. */
export class ApiTypes {
  readonly #declared: Map<string, DeclaredType>;
  readonly #built = new Map<string, ApiType>();
  #inputs: Set<string> | undefined;
  #memberNames: Set<string> | undefined;

  constructor(types: Declarations['types']) {
    this.#declared = withRecords(types);
    for (const [alias, name] of typeAliases) {
      const [other, own] = [this.#declared.get(alias), this.#declared.get(name)];
      if (other && own) this.#declared.set(name, { ...own, members: { ...other.members, ...own.members } });
    }
  }

  names(): string[] {
    return [...new Set([...this.#declared.keys(), ...entriesByType.keys(), ...typeAliases.keys()])];
  }

  /** Whether any type has a member of this name. */
  declares(member: string): boolean {
    this.#memberNames ??= new Set(
      this.names()
        .flatMap((name) => this.get(name) ?? [])
        .flatMap(({ members, statics }) => [...members.keys(), ...statics.keys()]),
    );
    return this.#memberNames.has(member);
  }

  get(given: string): ApiType | undefined {
    const known = this.#built.get(given);
    if (known) return known;
    const name = typeAliases.get(given) ?? (given.includes('::') ? flatName(given) : given);
    if (!this.#declared.has(name) && !entriesByType.has(name)) return undefined;
    const type = this.#built.get(name) ?? this.#build(name);
    this.#built.set(given, type).set(name, type);
    return type;
  }

  #parent(name: string): string | undefined {
    return entriesByType.get(name)?.find((entry) => entry.extends)?.extends ?? this.#declared.get(name)?.extends;
  }

  #build(name: string): ApiType {
    const declared = this.#declared.get(name);
    const entry: TypeEntry = Object.assign({}, ...(entriesByType.get(name) ?? []));
    const lineage = new Set([name]);
    for (const each of lineage) lineage.add(this.#parent(each) ?? name);
    const [first, ...others] = (entry.sharedBy ?? [name]).map((each) => this.#members(each, ['T'], []));
    const all = [...(first ?? [])].filter(([key]) => others.every((other) => other.has(key)));

    const acts = all.some(([key, member]) => member.kind === 'method' && member.inIdl && !key.startsWith('+'));
    const internal = entry.internal ?? (declared?.internal && acts);
    const passed = declared?.internal || this.#takenAsInput(name);
    const data =
      entry.data ?? (passed && !acts && !internal && (all.length === 0 || all.some(([, { inIdl }]) => inIdl)));
    const finished = (member: ApiMember): ApiMember => ({
      ...member,
      optional: member.optional || (!entry.internal && Boolean(internal)),
      readonly: member.readonly || (member.kind === 'property' && !data && !internal),
    });
    const only = (statics: boolean): Map<string, ApiMember> =>
      new Map(all.filter(([key]) => key.startsWith('+') === statics).map(([, each]) => [each.name, finished(each)]));
    const positional = entry.positional ?? declared?.positional;
    return {
      name,
      lineage: [...lineage],
      inIdl: declared !== undefined,
      clauses: declared?.clauses ?? [],
      ...(data && { data }),
      ...(internal && { internal }),
      ...(positional && { positional }),
      members: only(false),
      statics: only(true),
    };
  }

  /** With inherited and embedded ones, and `args` for the type's parameters. Static members start with `+`. */
  #members(name: string, args: string[], within: string[]): Map<string, ApiMember> {
    const members = new Map<string, ApiMember>();
    if (within.includes(name)) return members;
    const declared = this.#declared.get(name);
    const entries = entriesByType.get(name) ?? [];
    const embedded = [...(declared?.embeds ?? []), ...entries.flatMap(({ embeds = [] }) => embeds)];
    for (const source of [this.#parent(name) ?? [], embedded].flat()) {
      const [base = '', ...given] = source.split(/[<,>]/).filter(Boolean);
      for (const [key, member] of this.#members(base, given, [...within, name])) members.set(key, member);
    }
    for (const [key, member] of Object.entries(declared?.members ?? {}))
      members.set(key, fromIdl(key, member, declared?.generics ?? [], args));
    for (const [label, form] of entries.flatMap((entry) => Object.entries(entry.members ?? {}))) {
      const key = label.replace(/[~!]/g, '');
      members.set(key, overlaid(label, form, members.get(key)));
    }
    for (const mark of ['optional', 'required', 'assignable'] as const) {
      const names = entries.flatMap((entry) => entry[mark]?.split(' ') ?? []);
      for (const [key, member] of members)
        if (names.includes(member.name)) members.set(key, { ...member, [mark]: true });
    }
    return members;
  }

  /** Whether a spec has to be able to write one: a method takes it, or it is a field of what a method takes. */
  #takenAsInput(name: string): boolean {
    if (!this.#inputs) {
      const inputs = new Set(['ClientOptions']);
      const note = (text: string): void =>
        text
          .replace(/Fn<[^>]*>/g, '')
          .match(/\b[A-Z]\w*/g)
          ?.forEach((each) => inputs.add(each));
      for (const { members } of this.#declared.values())
        for (const { form } of Object.values(members))
          if (Array.isArray(form)) form.forEach((each) => note(each.slice(0, each.indexOf(')'))));
      for (const each of inputs) {
        const { members = {}, embeds = [] } = this.#declared.get(each) ?? {};
        for (const form of [...embeds, ...Object.values(members).map(({ form }) => form)])
          if (!Array.isArray(form)) note(form);
      }
      this.#inputs = inputs;
    }
    return this.#inputs.has(name);
  }
}

function fromIdl(key: string, member: DeclaredMember, generics: string[], args: string[]): ApiMember {
  const filled = (text: string): string =>
    text.replace(/\b[A-Z]\w*/g, (word) =>
      generics.includes(word) ? (args[generics.indexOf(word)] ?? 'T') : (typeAliases.get(word) ?? word),
    );
  return {
    name: key.replace('+', ''),
    optional: member.optional ?? false,
    required: false,
    nullable: member.nullable ?? false,
    readonly: member.readonly ?? false,
    inIdl: true,
    clauses: member.clauses ?? [],
    ...shapeOf(Array.isArray(member.form) ? member.form.map(filled) : filled(member.form)),
  };
}
