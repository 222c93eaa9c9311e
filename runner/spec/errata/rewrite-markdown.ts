import { diffArrays } from 'diff';
import { wrapLine } from './wrap-line.js';

/** A change at Markdown line `line`. */
export type Change = { line: number } & (
  | { kind: 'code'; old: string; fresh: string }
  | { kind: 'cells'; old: string[]; fresh: string[] }
  /** New blocks: a test's steps, to go above `line`, and helpers, to go above the test whose ID is on `line`. */
  | { kind: 'steps' | 'helpers'; fresh: string }
);

/** How a file writes what an erratum may add to it. */
interface Style {
  ending: string;
  fence: [open: string, close: string];
  /** One level of indentation. Errata use two spaces. */
  step: string;
  stepsHeading: string | undefined;
}

const linesOf = (text: string): string[] => (text ? text.split('\n') : []);
const heading = /^#{2,6}(?= )/;

/** The Markdown with the changes made in its own style. Lines that they leave alone keep every byte. */
export function rewriteMarkdown(text: string, changes: Change[]): string {
  const style = styleOf(text);
  const lines = text.split('\n');
  const insert = (at: number, fresh: string[]): unknown =>
    lines.splice(at, 0, ...fresh.map((each) => each + style.ending));
  const fenced = (code: string): string[] => [style.fence[0], ...restyled(linesOf(code), '', style), style.fence[1]];

  for (const change of changes.toSorted((a, b) => b.line - a.line)) {
    const at = change.line - 1;
    switch (change.kind) {
      case 'code':
        rewriteBlock(lines, at, linesOf(change.old), linesOf(change.fresh), style);
        break;
      case 'cells':
        lines[at] = rewriteRow(lines[at] ?? '', change.old, change.fresh);
        break;
      case 'steps': {
        const depthOf = (line = ''): number => heading.exec(line)?.[0].length ?? 0;
        const fits = depthOf(style.stepsHeading) > depthOf(lines.slice(0, at).findLast((line) => heading.test(line)));
        insert(at, ['', ...(fits && style.stepsHeading ? [style.stepsHeading] : []), ...fenced(change.fresh)]);
        break;
      }
      case 'helpers': {
        const title = lines.slice(0, at).findLastIndex((line) => heading.test(line));
        const rule = /^---+\s*$/m.test(text) ? ['---', ''] : [];
        insert(title < 0 ? at : title, ['## Test Helpers', '', ...fenced(change.fresh), '', ...rule]);
      }
    }
  }
  return lines.join('\n');
}

function styleOf(text: string): Style {
  const [open = '```pseudo', close = '```'] = /^(```+|~~~+) *pseudo[\w-]*/im.exec(text) ?? [];
  return {
    ending: text.includes('\r\n') ? '\r' : '',
    fence: [open, close],
    step: /^(?:IF|FOR|function|\w+ = )[^\n]*[:({]\r?\n(\t| +)\S/m.exec(text)?.[1] ?? '  ',
    stepsHeading: /^#+ Test Steps(?=\s*$)/m.exec(text)?.[0],
  };
}

/** New lines, indented from `base` by the file's step, and wrapped. */
function restyled(lines: string[], base: string, { step }: Style): string[] {
  return lines.flatMap((line) => {
    const own = line.startsWith(base)
      ? line.slice(base.length).replace(/^(?: {2})+/, (spaces) => step.repeat(spaces.length / 2))
      : undefined;
    return wrapLine(own === undefined ? line : base + own, step);
  });
}

function rewriteBlock(lines: string[], start: number, old: string[], fresh: string[], style: Style): void {
  if (fresh.length === 0) return void lines.splice(start - 1, old.length + 2);
  // A block in a list item is indented as far as its fence.
  const margin = /^[ \t]*(?=```|~~~)/.exec(lines[start - 1] ?? '')?.[0] ?? '';
  const indentOf = (line = ''): string => /^[ \t]*/.exec(line)?.[0] ?? '';
  const known = new Set(old.map(indentOf));
  let at = start;
  for (const { added, removed, value } of diffArrays(old, fresh)) {
    if (removed) lines.splice(at, value.length);
    else if (!added) at += value.length;
    else {
      const isOwn = value.every((line) => known.has(indentOf(line)));
      const styled = isOwn
        ? value.flatMap((line) => wrapLine(line, style.step))
        : restyled(value, indentOf(value[0]), style);
      lines.splice(at, 0, ...styled.map((each) => (each && margin) + each + style.ending));
      at += styled.length;
    }
  }
}

/** Keeps each cell's padding, and its width where the table is aligned. */
function rewriteRow(row: string, old: string[], fresh: string[]): string {
  const parts = row.split(/(?<!\\)\|/);
  const first = /^\s*\|/.test(row) ? 1 : 0;
  fresh.forEach((cell, index) => {
    if (cell === old[index]) return;
    const part = parts[first + index] ?? '  ';
    const [left, right] = [/^ ?/.exec(part)![0], /\s*$/.exec(part)![0]];
    const text = left + cell.trim().replaceAll('|', '\\|');
    parts[first + index] = /^ {2,}$/.test(right) ? `${text} `.padEnd(part.length) : text + right;
  });
  return parts.join('|');
}
