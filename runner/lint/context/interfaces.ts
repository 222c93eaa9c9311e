import type { CodeBlock } from '../../spec/index.js';

/** The names of each declared type's members, inherited ones included. */
export type Interfaces = Map<string, Set<string>>;

const heading = /^(\s*)(?:class|interface|struct|enum) ([\w:]*\w)(?:<[^>]*>)?:?(?: (?:extends )?(\w+))?/;
const member = /^\s*(?:static |\+|\.)?"?(\w+)/;

/** Reads declarations as the features spec's IDL and the helper specs write them: a heading, then indented members. */
export function readInterfaces(text: string): Interfaces {
  const declared = new Map<string, { members: Set<string>; parents: string[] }>();
  let open: { indent: number; members: Set<string>; parents: string[] } | undefined;
  let depth = 0;
  for (const line of text.split('\n').map((each) => each.replace(/(?:\/\/|#).*/, '').trimEnd())) {
    const [, margin = '', name, parent] = heading.exec(line) ?? [];
    if (name) {
      const type = declared.get(name) ?? { members: new Set(), parents: [] };
      declared.set(name, type);
      if (parent) type.parents.push(parent);
      [open, depth] = [{ ...type, indent: margin.length }, 0];
    } else if (open && line) {
      if (line.search(/\S/) <= open.indent) open = undefined;
      const [embedded, word] = [/^\s*embeds (\w+)/.exec(line)?.[1], member.exec(line)?.[1]];
      if (embedded) open?.parents.push(embedded);
      else if (word && depth === 0) open?.members.add(word);
      depth = Math.max(0, depth + line.split('(').length - line.split(')').length);
    }
  }
  const lineage = (name: string): Set<string> => {
    const names = new Set([name]);
    for (const each of names) for (const parent of declared.get(each)?.parents ?? []) names.add(parent);
    return names;
  };
  const membersOf = (name: string): string[] => [...(declared.get(name)?.members ?? [])];
  return new Map([...declared.keys()].map((name) => [name, new Set([...lineage(name)].flatMap(membersOf))]));
}

const read = new WeakMap<CodeBlock[], Interfaces[]>();

/** The members that a file's helpers give `name`, in the block that declares `mock`: two mocks share some names. */
export function helperInterface(helpers: CodeBlock[], mock: string, name: string): Set<string> | undefined {
  const blocks = read.get(helpers) ?? helpers.map(({ text }) => readInterfaces(text));
  read.set(helpers, blocks);
  return blocks.findLast((types) => types.has(mock))?.get(name);
}
