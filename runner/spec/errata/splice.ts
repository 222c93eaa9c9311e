import type { CodeBlock } from '../types.js';
import type { Edit } from './types.js';

export interface Span {
  start: number;
  end: number;
  /** The whole match and its groups. */
  groups: (string | undefined)[];
}

/** A copy of the block with one span edited, in which every line still knows its place in the Markdown. */
export function splice(block: CodeBlock, span: Span, edit: Edit): CodeBlock {
  const lines = block.text.split('\n');
  const numbers = block.lineMap ?? lines.map((_, index) => block.line + index);
  const before = block.text.slice(0, span.start).split('\n');
  const first = before.length - 1;
  const last = first + block.text.slice(span.start, span.end).split('\n').length - 1;
  const indent = /^[ \t]*/.exec(lines[first] ?? '')?.[0] ?? '';
  const text = expand(edit.text.replace(/\n(?=.)/g, `\n${indent}`), edit, span);

  if (edit.operation === 'replace') {
    const joined = (before.at(-1) ?? '') + text + (block.text.slice(span.end).split('\n', 1)[0] ?? '');
    const fresh = joined.trim() ? joined.split('\n').map((line) => line.trimEnd()) : [];
    const count = last - first + 1;
    const places = align(fresh, lines.slice(first, last + 1)).map((index) => numbers[first + index] ?? block.line);
    return rebuilt(block, lines.toSpliced(first, count, ...fresh), numbers.toSpliced(first, count, ...places));
  }
  const fresh = (indent + text).split('\n');
  const [at, neighbour] = edit.operation === 'before' ? [first, first] : [last + 1, last];
  const places = fresh.map(() => numbers[neighbour] ?? block.line);
  return rebuilt(block, lines.toSpliced(at, 0, ...fresh), numbers.toSpliced(at, 0, ...places));
}

function expand(template: string, { expands }: Edit, { groups }: Span): string {
  if (!expands) return template;
  return template.replace(/\$([1-9&$])/g, (_, key: string) => (key === '$' ? '$' : (groups[Number(key) || 0] ?? '')));
}

/** For each new line, the old line that it is, or else the next one not yet accounted for. */
function align(fresh: string[], old: string[]): number[] {
  const trimmed = old.map((line) => line.trim());
  const kept = new Set(fresh.map((line) => line.trim()));
  let next = 0;
  return fresh.map((line) => {
    const same = line.trim() ? trimmed.indexOf(line.trim(), next) : -1;
    if (same >= 0) next = same;
    else if (next >= old.length || kept.has(trimmed[next] ?? '')) return Math.max(next - 1, 0);
    return next++;
  });
}

function rebuilt({ file, line, heading }: CodeBlock, lines: string[], lineMap: number[]): CodeBlock {
  const moved = lineMap.some((number, index) => number !== line + index);
  return { file, line, heading, text: lines.join('\n'), ...(moved && { lineMap }) };
}
