import type { CodeBlock } from '../types.js';
import { expand } from './compile-edit.js';
import { inStyle } from './in-style.js';
import { lineAt, linesOf, statementEnd, statementStart } from './layout.js';
import type { Edit, Span } from './types.js';

/** New lines that are part of a statement, such as an argument, go beside the very line that matched. */
const isFragment = (text: string): boolean =>
  /,$|^(?:[,.)\]}]|(?:AND|OR|WITH)\b|["']?[a-z][\w-]*["']?: *\S)/.test(text);

/** The lines that a span covers, and those that an edit of it takes its place and indentation from. */
export function placeOf(text: string, span: Span, edit: Edit): Record<'first' | 'last' | 'top' | 'bottom', number> {
  const first = text.slice(0, span.start).split('\n').length - 1;
  const last = first + text.slice(span.start, span.end).split('\n').length - 1;
  const isInline = edit.operation === 'replace' ? !edit.text.includes('\n') : isFragment(edit.text.trim());
  if (isInline) return { first, last, top: first, bottom: last };
  const lines = linesOf(text);
  const top = edit.operation === 'replace' && isFragment(edit.text) ? first : statementStart(lines, first);
  return { first, last, top, bottom: statementEnd(lines, lineAt(lines, span.end)) };
}

/** A copy of the block with one span edited, in which every line still knows its place in the Markdown. */
export function splice(block: CodeBlock, span: Span, edit: Edit): CodeBlock {
  const lines = block.text.split('\n');
  const numbers = block.lineMap ?? lines.map((_, index) => block.line + index);
  const { first, last, top, bottom } = placeOf(block.text, span, edit);
  const indent = /^[ \t]*/.exec(lines[top] ?? '')?.[0] ?? '';
  const text = expand(edit, edit.text.replace(/\n(?=.)/g, `\n${indent}`), span.groups);

  if (edit.operation === 'replace') {
    const head = block.text.slice(0, span.start).split('\n').at(-1) ?? '';
    const middle = edit.text.includes('\n') ? text : inStyle(block.text, span, text);
    const joined = head + middle + (block.text.slice(span.end).split('\n', 1)[0] ?? '');
    const fresh = joined.trim() ? joined.split('\n').map((line) => line.trimEnd()) : [];
    const count = last - first + 1;
    const places = align(fresh, lines.slice(first, last + 1)).map((index) => numbers[first + index] ?? block.line);
    return rebuilt(block, lines.toSpliced(first, count, ...fresh), numbers.toSpliced(first, count, ...places));
  }
  const fresh = (indent + text).split('\n');
  const [at, neighbour] = edit.operation === 'before' ? [top, top] : [bottom + 1, bottom];
  const places = fresh.map(() => numbers[neighbour] ?? block.line);
  return rebuilt(block, lines.toSpliced(at, 0, ...fresh), numbers.toSpliced(at, 0, ...places));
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
