import type { DeclaredMember, DeclaredType, IdlFault } from '../declarations.js';
import { flatName } from '../notation.js';
import { readMember } from './read-member.js';
import { clausesOf, IdlError, type IdlLine } from './tokens.js';

export interface IdlEnum {
  /** Those of the enumeration and of its members. */
  clauses: string[];
  embeds: string[];
  members: Map<string, number | null>;
}

export interface Idl {
  types: Map<string, DeclaredType>;
  enums: Map<string, IdlEnum>;
  faults: Omit<IdlFault, 'file'>[];
}

const opener = /^(?:abstract )?(class|interface|struct|enum)\b/;
const heading =
  /^(?:abstract )?\w+ +([A-Za-z][\w:.]*\w|[A-Z])(?:<([\w, ]+)>)?:?(?: +(?:extends |implements )? *([A-Z][\w:]*[a-z]\w*)(?:<[^>]*>)?)? *:?((?: *[A-Z]+\d\w*,?)*)$/;
const enumMember = /^\.?"?([A-Za-z][\w.-]*)"?(?: *(?:[=:] *(\d+)|\((\d+)\)))?$/;

function split(text: string, line: number): IdlLine {
  const [, margin = '', code = '', comment = ''] =
    /^(\s*)((?:"[^"]*"|'[^']*'|\/(?!\/)|[^/#])*)(?:\/\/|#)?(.*)/.exec(text) ?? [];
  return { line, indent: margin.replaceAll('\t', '    ').length, code: code.trimEnd(), comment };
}

/** Reads headings and their indented members. A declaration that cannot be read is left out, and reported. */
export function readIdl(source: { line: number; text: string }[]): Idl {
  const idl: Idl = { types: new Map(), enums: new Map(), faults: [] };
  const groups: { head: IdlLine; body: IdlLine[] }[] = [];
  for (const line of source.map(({ text, line }) => split(text, line))) {
    const open = groups.at(-1);
    const starts = opener.test(line.code) && !/^\w+\??[:(]/.test(line.code);
    if (starts || (line.code !== '' && line.indent <= (open?.head.indent ?? Infinity) && !line.code.startsWith(')')))
      groups.push({ head: line, body: [] });
    else open?.body.push(line);
  }
  for (const { head, body } of groups) {
    const [, name, generics, parent, labels = ''] = (opener.test(head.code) && heading.exec(head.code)) || [];
    const clauses = clausesOf(`${labels} ${head.comment}`);
    if (name === undefined) {
      idl.faults.push({ line: head.line, message: 'Expected a heading such as "class Name:" or "enum Name:".' });
    } else if (head.code.startsWith('enum')) {
      readEnum(idl, flatName(name), clauses, body);
    } else {
      const type = idl.types.get(flatName(name)) ?? { members: {} };
      if (parent) type.extends = flatName(parent);
      if (generics) type.generics = generics.split(',').map((each) => each.trim());
      if (clauses.length > 0) type.clauses ??= clauses;
      if (/(?:^|,) *internal\b/.test(head.comment)) type.internal = true;
      idl.types.set(flatName(name), type);
      readMembers(idl, flatName(name), type, body);
    }
  }
  return idl;
}

function readEnum(idl: Idl, type: string, clauses: string[], body: IdlLine[]): void {
  const declared: IdlEnum = idl.enums.get(type) ?? { clauses, embeds: [], members: new Map() };
  idl.enums.set(type, declared);
  for (const { code, comment, line } of body) {
    declared.clauses.push(...clausesOf(comment));
    for (const item of code.split(/[,|]/).flatMap((each) => each.trim() || [])) {
      const embedded = /^embeds (\w+)$/.exec(item)?.[1];
      const [, name, assigned, bracketed] = enumMember.exec(item) ?? [];
      const number = assigned ?? bracketed;
      if (embedded) declared.embeds.push(embedded);
      else if (name) declared.members.set(constantCase(name), number === undefined ? null : Number(number));
      else idl.faults.push({ line, type, member: /\w+/.exec(item)?.[0], message: 'Expected the name of a value.' });
    }
  }
}

const constantCase = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])|[.-]/g, '_').toUpperCase();

/** The lines of the declaration that starts at `from`. An open bracket never takes in the next member. */
function extent(body: IdlLine[], from: number): IdlLine[] {
  const lines: IdlLine[] = [];
  let depth = 0;
  for (let at = from; at < body.length; at++) {
    const line = body[at]!;
    const continues = depth > 0 && (line.indent > body[from]!.indent || /^[)\]}]|^$/.test(line.code));
    if (at > from && !continues && !/^[=-]>/.test(line.code)) break;
    lines.push(line);
    depth += line.code.split(/[([{]/).length - line.code.split(/[)\]}]/).length;
  }
  return lines;
}

function readMembers(idl: Idl, owner: string, type: DeclaredType, body: IdlLine[]): void {
  // "Only on platforms that…" is about the next member, or about all the rest if a blank line follows it.
  let platformOnly: 'next' | 'rest' | undefined;
  for (let at = 0; at < body.length;) {
    const first = body[at]!;
    if (first.code === '') {
      if (/^ *only on platforms/i.test(first.comment)) platformOnly ??= 'next';
      else if (first.comment === '' && platformOnly) platformOnly = 'rest';
      at++;
      continue;
    }
    const lines = extent(body, at);
    at += lines.length;
    try {
      const read = readMember(lines, type.generics);
      if (read.kind === 'embeds') (type.embeds ??= []).push(read.type);
      else if (read.kind === 'member')
        add(type, read.name, { ...read.member, ...(platformOnly && { optional: true }) });
      else if (read.names.length >= (type.positional?.length ?? 0)) type.positional = read.names;
    } catch (error) {
      if (!(error instanceof IdlError)) throw error;
      const member = /^(?:static |\+)?(\w+)/.exec(first.code)?.[1];
      idl.faults.push({ line: first.line, type: owner, member, message: error.message });
    }
    if (platformOnly === 'next') platformOnly = undefined;
  }
}

function add({ members }: DeclaredType, name: string, member: DeclaredMember): void {
  const earlier = Object.hasOwn(members, name) ? members[name] : undefined;
  if (!earlier) members[name] = member;
  else if (!Array.isArray(earlier.form) || !Array.isArray(member.form))
    throw new IdlError(`${name} is already declared.`);
  else {
    earlier.form.push(...member.form);
    earlier.clauses = [...new Set([...(earlier.clauses ?? []), ...(member.clauses ?? [])])];
  }
}
