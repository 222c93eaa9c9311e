import { clausesIn, type Markup } from '../../catalogue/clauses.js';
import type { Declarations, EnumMembers, IdlFault } from '../declarations.js';
import { type Idl, readIdl } from './read-idl.js';

export interface Source {
  /** The file's name, whose extension tells Textile from Markdown. */
  file: string;
  text: string;
}

const fence = /^\s*(?:```|~~~|<\/?pre\b|<\/?code\b)/;
const title = /^(?:(#{1,6})|h([1-6])(?:\([^)]*\))?\.)\s/;

/** The code of the section that holds the IDL; with no such section, any code block that starts as an IDL does. */
function idlLines(text: string): { line: number; text: string }[] {
  const blocks: { inSection: boolean; lines: { line: number; text: string }[] }[] = [];
  let [section, fenced, open] = [0, false, false];
  text.split(/\r?\n/).forEach((text, index) => {
    const [, marks, digit] = (!fenced && title.exec(text)) || [];
    const depth = marks?.length ?? Number(digit ?? 0);
    if (depth > 0 && (section === 0 || depth <= section))
      section = /interface definition|\bIDL\b/i.test(text) ? depth : 0;
    if (fence.test(text)) [fenced, open] = [/^\s*</.test(text) ? !text.includes('</') : !fenced, false];
    else if (fenced || /^(?: {4}|\t)/.test(text) || (open && text.trim() === '')) {
      if (!open) blocks.push({ inSection: section > 0, lines: [] });
      blocks.at(-1)?.lines.push({ line: index + 1, text: unescaped(text) });
      open = true;
    } else open = false;
  });
  const hasSection = blocks.some(({ inSection }) => inSection);
  const declares = ({ text }: { text: string }): boolean => /^\s*(?:class|interface|enum) [A-Z][^{]*$/.test(text);
  return blocks
    .filter(({ inSection, lines }) => inSection === hasSection && lines.some(declares))
    .flatMap(({ lines }) => lines);
}

const unescaped = (text: string): string => text.replaceAll('&lt;', '<').replaceAll('&gt;', '>');

const namesIn = (text: string): string[] => [...text.matchAll(/`([A-Z][A-Z\d_]*)`/g)].map(([, name = '']) => name);

/** The numbers that clauses give: lists "in order from zero", by their clause, and the bits of the flags. */
function numbersIn({ file, text }: Source): { orders: Map<string, string[]>; flags: [string, number][] } {
  const markup: Markup = /\.textile$/i.test(file) ? 'textile' : 'markdown';
  const clauses = clausesIn(text, markup);
  const orders = new Map<string, string[]>();
  for (const { id, text } of clauses) {
    const list = /in order from zero:((?:[\s,]*(?:and )?`\w+`(?: \([^)]*\))?)+)/.exec(text)?.[1];
    if (list) orders.set(id, namesIn(list.replace(/\([^)]*\)/g, '')));
  }
  const parent = clauses.find(({ text }) => /`Flag` enum/.test(text))?.id;
  const flags = clauses.flatMap(({ id, text }): [string, number][] => {
    const [, bit, name] = (id.replace(/[a-z]+\d*$/, '') === parent && /^(\d+): *`(\w+)`/.exec(text)) || [];
    return name ? [[name, 2 ** Number(bit)]] : [];
  });
  return { orders, flags };
}

/** The actions that protocol.md numbers: a list of `NAME (n) :=`, and `NAME` (n) for those of a message. */
function actionsIn(protocol: string): Record<string, [string, number][]> {
  const found = (pattern: RegExp): [string, number][] =>
    [...protocol.matchAll(pattern)].map(([, name = '', number]) => [name.replaceAll('\\', ''), Number(number)]);
  return {
    ProtocolMessageAction: found(/^[-*] +[`@]?([A-Z][A-Z_\\]*)[`@]? \((\d+)\)/gm),
    MessageAction: found(/[`@](MESSAGE_[A-Z_]+)[`@] \((\d+)\)/g),
  };
}

/** A flag from this bit upwards is also a channel mode (TB2d). */
const firstMode = 2 ** 16;

function numberedEnums(idls: Idl[], sources: Source[], protocol: string): Record<string, EnumMembers> {
  const numbers = sources.map(numbersIn);
  const orders = new Map(numbers.flatMap(({ orders }) => [...orders]));
  const flags = numbers.flatMap(({ flags }) => flags);
  const declared = idls.flatMap(({ enums }) => [...enums]);
  const enums = new Map<string, Map<string, number | null>>();
  const extend = (type: string, members: Iterable<[string, number | null]>): void => {
    for (const [name, number] of members) {
      const known = enums.get(type) ?? new Map<string, number | null>();
      enums.set(type, known.set(name, known.get(name) ?? number));
    }
  };
  for (const [type, { clauses, embeds, members }] of declared) {
    const order = clauses.map((clause) => orders.get(clause)).find(Boolean) ?? [];
    const names = [...members.keys()];
    // Values that only the IDL has yet go on counting, if it agrees with the clause so far.
    const counted = order.length > 0 && order.every((name, index) => names[index] === name) ? names : order;
    for (const [name, other] of declared) if (embeds.includes(name)) extend(type, other.members);
    extend(type, members);
    extend(
      type,
      counted.map((name, index) => [name, index]),
    );
  }
  for (const [type, actions] of Object.entries(actionsIn(protocol))) extend(type, actions);
  extend('Flag', flags);
  extend(
    'ChannelMode',
    flags.filter(([, value]) => value >= firstMode),
  );
  return Object.fromEntries([...enums].map(([type, members]) => [type, Object.fromEntries(members)]));
}

/** What features specs declare. Where two declare a type, it has the members of both, and the first one's stand. */
export function readFeatures(sources: Source[], protocol: string): Declarations & { faults: IdlFault[] } {
  const idls = sources.map(({ text }) => readIdl(idlLines(text)));
  const types = new Map<string, Declarations['types'][string]>();
  for (const [name, type] of idls.flatMap((idl) => [...idl.types])) {
    const first = types.get(name);
    types.set(name, { ...type, ...first, members: { ...first?.members, ...type.members, ...first?.members } });
  }
  return {
    types: Object.fromEntries(types),
    enums: numberedEnums(idls, sources, protocol),
    faults: idls.flatMap(({ faults }, index) => faults.map((fault) => ({ file: sources[index]!.file, ...fault }))),
  };
}
