import { testIdOn } from '../test-id.js';

const fenceLine = /^([ \t]*)(`{3,}(?!`)(?=[^`]*$)|~{3,})(.*)$/;
const structureLine = /^(?:#{2,6}[ \t]|---+[ \t]*$)/;

export interface Prepared {
  /** The file's lines, without trailing space. */
  lines: string[];
  /** What the Markdown parser is to read, each with its line in the file. */
  skeleton: { line: number; text: string }[];
  /** The content of each fenced block, by the line of its opening fence. */
  code: Map<number, string>;
  /** The lines of fences that are never closed. */
  unclosed: number[];
}

/**
 * Sets aside front matter, block quotes and the content of fenced blocks. CommonMark would let an unclosed or
 * misaligned fence swallow the tests after it, and code is most of what the parser would spend time on.
 */
export function prepare(source: string): Prepared {
  const lines = source.split('\n').map((line) => line.trimEnd());
  const prepared: Prepared = { lines, skeleton: [], code: new Map(), unclosed: [] };
  const keep = (index: number, text: string): number => prepared.skeleton.push({ line: index + 1, text });

  for (let index = frontMatterLength(lines); index < lines.length; index++) {
    const text = lines[index] ?? '';
    const [, indent = '', fence, info = ''] = fenceLine.exec(text) ?? [];
    if (!fence) {
      keep(index, /^\s*>/.test(text) ? '' : (underlinedHeading(lines, index) ?? text));
      continue;
    }
    const { end, closed } = fenceEnd(lines, index);
    if (closed) {
      const dedent = (line: string): string =>
        indent ? line.replace(new RegExp(`^[ \\t]{0,${indent.length}}`), '') : line;
      prepared.code.set(
        index + 1,
        lines
          .slice(index + 1, end)
          .map(dedent)
          .join('\n'),
      );
      const margin = /^ {0,3}$/.test(indent) ? indent : '';
      keep(index, margin + fence + info);
      keep((index = end), margin + fence);
    } else {
      prepared.unclosed.push(index + 1);
      keep(index, '');
      while (index + 1 < end && !structureLine.test(lines[index + 1] ?? '')) index++;
    }
  }
  return prepared;
}

/** A title with `===` or `---` below it. CommonMark would also make a heading of a sentence that has a rule below it. */
function underlinedHeading(lines: string[], index: number): string | undefined {
  const [text = '', below = ''] = [lines[index], lines[index + 1]];
  if (!/^(?:={2,}|-{2,})$/.test(below) || !/^\w.*[^.:]$/.test(text)) return undefined;
  const startsParagraph = /^(?:$|```|~~~)/.test(lines[index - 1] ?? '');
  return startsParagraph && testIdOn(text) === undefined ? `${below.startsWith('=') ? '#' : '##'} ${text}` : undefined;
}

function fenceEnd(lines: string[], start: number): { end: number; closed: boolean } {
  const [, , opener = '', language = ''] = fenceLine.exec(lines[start] ?? '') ?? [];
  const quotesMarkdown = /^\s*(?:markdown|md)\b/i.test(language);
  const isPseudo = /^\s*pseudo/i.test(language);
  let quoted = 0;
  for (let end = start + 1; end < lines.length; end++) {
    const line = lines[end] ?? '';
    const [, , fence, info = ''] = fenceLine.exec(line) ?? [];
    if (fence?.startsWith(opener)) {
      if (!info.trim()) return { end, closed: true };
      if (!quotesMarkdown || ++quoted > 1) return { end, closed: false };
    }
    if (isPseudo && line.startsWith('**') && testIdOn(line) !== undefined) return { end, closed: false };
  }
  return { end: lines.length, closed: false };
}

function frontMatterLength(lines: string[]): number {
  const marker = lines[0];
  if (marker !== '---' && marker !== '+++') return 0;
  const end = lines.indexOf(marker, 1);
  // A file may also open with a horizontal rule, and have another after its first test.
  const holdsSpec = lines.slice(0, end).some((line) => fenceLine.test(line) || /^\W+Test ID/i.test(line));
  return holdsSpec ? 0 : end + 1;
}
