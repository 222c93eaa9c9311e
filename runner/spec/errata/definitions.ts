import type { CodeBlock } from '../types.js';
import { codeOf, linesOf } from './layout.js';

/** A top-level statement of file-level or helper code. One with no name, such as a hook, concerns every test. */
export interface Definition {
  name: string | undefined;
  text: string;
}

const head = /^(?:async\s+)?(?:(?:function|def|class|const|let|var)\s+)?([A-Za-z_]\w*)\s*(?:\(|=(?!=)|:|\{)/i;

export function definitionsIn(text: string): Definition[] {
  const starts = linesOf(text)
    .filter(({ start, depth, wrapped }) => depth === 0 && !wrapped && /^(?!END\b)\w/.test(text.slice(start, start + 4)))
    .map(({ start }) => start);
  return starts.map((start, index) => {
    const own = text.slice(start, starts[index + 1]).trimEnd();
    const isCall = /^\w+\s*\(/.test(own) && !/\)\s*(?:->.*)?:\s*$/m.test(own);
    return { name: isCall ? undefined : head.exec(own)?.[1], text: own };
  });
}

export const namesDefined = (blocks: CodeBlock[], among: string[]): string[] =>
  blocks
    .filter(({ text }) => among.some((name) => text.includes(name)))
    .flatMap(({ text }) => definitionsIn(text).flatMap(({ name }) => (name && among.includes(name) ? [name] : [])));

/** The definitions that differ between two forms of the same blocks. */
export function changedDefinitions(before: CodeBlock[], after: CodeBlock[]): Definition[] {
  return after.flatMap(({ text }, index) => {
    const old = before[index]?.text ?? '';
    if (old === text) return [];
    const [was, now] = [definitionsIn(old), definitionsIn(text)];
    const lacks = (list: Definition[], each: Definition): boolean => !list.some((other) => other.text === each.text);
    return [...now.filter((each) => lacks(was, each)), ...was.filter((each) => lacks(now, each))];
  });
}

/** A check of whether a test's code reaches one of `changed`, by itself or through the file's other definitions. */
export function reaches(
  changed: Definition[],
  surroundings: CodeBlock[],
  hooks: CodeBlock[],
): (code: CodeBlock[]) => boolean {
  const names = new Set(changed.map(({ name }) => name));
  const mentions = (text: string): boolean =>
    [...names].some((name) => name && text.includes(name)) && codeOf(text).some((piece) => isUse(piece.text));
  const isUse = (piece: string): boolean =>
    names.has(piece) || (piece.includes('${') && (piece.match(/\w+/g) ?? []).some((word) => names.has(word)));
  for (let size = 0; size < names.size;) {
    size = names.size;
    for (const block of surroundings.filter(({ text }) => mentions(text))) {
      const users = definitionsIn(block.text).filter(({ text }) => mentions(text));
      // Outside the file's own code, a statement that defines nothing is an example.
      for (const { name } of users) if (name ?? hooks.includes(block)) names.add(name);
    }
  }
  return (code) => names.has(undefined) || code.some(({ text }) => mentions(text));
}
