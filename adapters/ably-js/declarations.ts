import { readFileSync } from 'node:fs';
import { specNames } from './names.js';

const commentLines = /^\s*(\/\/|\/?\*).*$/gm;
const declaration = /^(?:export )?(?:declare )?(?:abstract )?(?:interface|class) (\w+)([^{]*)\{$([^]*?)^\}/gm;

export interface Source {
  text: string;
}

interface Declared {
  parents: string[];
  members: string[];
}

function declaredIn(files: string[]): Map<string, Declared[]> {
  const types = new Map<string, Declared[]>();
  const text = files.map((file) => readFileSync(file, 'utf8').replaceAll('\r', '')).join('\n');
  for (const [, name = '', heading = '', body = ''] of text.matchAll(declaration)) {
    const parents = heading.replace(/<[^]*?>/g, '').match(/\b[A-Z]\w+/g) ?? [];
    const members = body.match(/(?<=^ {2}(?:readonly |static |get )*)\w+(?=\??[:(<])/gm) ?? [];
    for (const key of new Set([name, ...specNames(name)]))
      types.set(key, [...(types.get(key) ?? []), { parents, members }]);
  }
  return types;
}

const wordsIn = new WeakMap<Source, Set<string>>();

function wordsOf(source: Source): Set<string> {
  let words = wordsIn.get(source);
  if (!words) {
    const code = source.text.replace(commentLines, '');
    const dotted = code.match(/(?<=["'])[a-z]+\.[a-z_]+(?=["'])/g) ?? [];
    wordsIn.set(source, (words = new Set([...(code.match(/[A-Za-z_$][\w$]*/g) ?? []), ...dotted])));
  }
  return words;
}

const typesIn = new WeakMap<string[], Map<string, Declared[]>>();

/**
 * What the SDK's own files say that it has. At run time JavaScript does not tell a member that is unset from one
 * that does not exist, and ignores an option that it does not know.
 */
export class Declarations {
  constructor(
    private readonly typings: string[],
    private readonly sources: Source[],
  ) {}

  /** Whether the code has this word. Code that never names an option or a value cannot act on it. */
  mentions(word: string): boolean {
    return this.sources.some((source) => wordsOf(source).has(word));
  }

  /** Whether the typings give the member to one of these types. Undefined when they have none of the types. */
  declares(types: string[], member: string): boolean | undefined {
    const known = typesIn.get(this.typings) ?? declaredIn(this.typings);
    typesIn.set(this.typings, known);
    const names = new Set(types);
    const found: Declared[] = [];
    for (const name of names) {
      for (const declared of known.get(name) ?? []) {
        found.push(declared);
        for (const parent of declared.parents) names.add(parent);
      }
    }
    return found.length === 0 ? undefined : found.some(({ members }) => members.includes(member));
  }
}
