import { testIdOn } from '../test-id.js';

const fenceLine = /^([ \t]*)(`{3,}(?=[^`]*$)|~{3,})(.*)$/;
const structureLine = /^(?:#{2,6}[ \t]|---+[ \t]*$)/;

/**
 * Blanks front matter and code whose fence is never closed, keeping every line's number.
 * CommonMark would let an unclosed fence swallow the tests after it.
 */
export function prepare(text: string): { lines: string[]; unclosed: number[] } {
  const lines = text.split('\n').map((line) => line.trimEnd());
  lines.fill('', 0, frontMatterLength(lines));
  const unclosed: number[] = [];
  for (let index = 0; index < lines.length; index++) {
    if (!fenceLine.test(lines[index] ?? '')) continue;
    const { end, closed } = fenceEnd(lines, index);
    if (closed) {
      index = end;
      continue;
    }
    unclosed.push(index + 1);
    do lines[index++] = '';
    while (index < end && !structureLine.test(lines[index] ?? ''));
    index--;
  }
  return { lines, unclosed };
}

function fenceEnd(lines: string[], start: number): { end: number; closed: boolean } {
  const [, , opener = '', language = ''] = fenceLine.exec(lines[start] ?? '') ?? [];
  const quotesMarkdown = /^\s*(?:markdown|md)\b/i.test(language);
  const isPseudo = /^\s*pseudo/i.test(language);
  for (let end = start + 1; end < lines.length; end++) {
    const line = lines[end] ?? '';
    const [, , fence, info = ''] = fenceLine.exec(line) ?? [];
    if (fence?.startsWith(opener)) {
      if (!info.trim()) return { end, closed: true };
      if (!quotesMarkdown) return { end, closed: false };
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
