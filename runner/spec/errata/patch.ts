import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { diffArrays, FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff';
import type { CodeBlock, SpecFile, SpecTest } from '../types.js';
import { UsageError } from '../../support/index.js';

/** Replaces `old`, which starts at Markdown line `line`. With no old lines it inserts before that line. */
interface Change {
  root: string;
  file: string;
  line: number;
  old: string[];
  fresh: string[];
}

/** A unified diff, for `git apply` at the root of the checkout, from the same specs read without and with errata. */
export function errataPatch(written: SpecFile[], corrected: SpecFile[], warnings: string[]): string {
  const byPath = new Map<string, Map<number, Change>>();
  for (const change of written.flatMap((file, index) => fileChanges(file, corrected[index] ?? file))) {
    const path = join(change.root, change.file);
    const changes = byPath.get(path) ?? new Map<number, Change>();
    const other = changes.get(change.line);
    if (!other) byPath.set(path, changes.set(change.line, change));
    else if (other.fresh.join('\n') !== change.fresh.join('\n')) {
      warnings.push(`${change.file}:${change.line}: errata edit this helper in several ways; the patch has the first.`);
    }
  }
  return [...byPath].map(([path, changes]) => fileDiff(path, [...changes.values()])).join('');
}

function fileChanges(written: SpecFile, corrected: SpecFile): Change[] {
  return [
    ...blockChanges([...written.shared, ...written.helpers], [...corrected.shared, ...corrected.helpers]),
    ...written.tests.flatMap((test, index) => testChanges(test, corrected.tests[index] ?? test)),
  ].map((change) => ({ ...change, root: written.root }));
}

const linesOf = (text: string): string[] => (text ? text.split('\n') : []);

function blockChanges(written: CodeBlock[], corrected: CodeBlock[]): Omit<Change, 'root'>[] {
  return written.flatMap(({ file, line, text }, index) => {
    const fresh = corrected[index]?.text ?? '';
    return fresh === text ? [] : [{ file, line, old: linesOf(text), fresh: linesOf(fresh) }];
  });
}

function testChanges(written: SpecTest, corrected: SpecTest): Omit<Change, 'root'>[] {
  const { file, blocks, endLine = written.line } = written;
  const added = corrected.blocks.slice(blocks.length).map(({ text }) => {
    return { file, line: endLine + 1, old: [], fresh: ['', '```pseudo', ...linesOf(text), '```'] };
  });
  const rowsOf = ({ tables }: SpecTest): CodeBlock[] =>
    tables.flatMap(({ rows, heading }) =>
      rows.map(({ line, cells }) => {
        return { file, line, heading, text: `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |` };
      }),
    );
  return [...blockChanges(blocks, corrected.blocks), ...blockChanges(rowsOf(written), rowsOf(corrected)), ...added];
}

function fileDiff(path: string, changes: Change[]): string {
  const bytes = readFileSync(path);
  if (!isUtf8(bytes) || bytes.includes(0) || /\r(?!\n)/.test(bytes.toString())) {
    throw new UsageError('BAD_ENCODING', `git cannot patch ${path}. Save it as UTF-8, with LF or CRLF line endings.`);
  }
  const text = bytes.toString();
  const ending = text.includes('\r\n') ? '\r' : '';
  const lines = text.split('\n');
  for (const { line, old, fresh } of changes.toSorted((a, b) => b.line - a.line)) {
    // A block in a list item is indented as far as its fence.
    const margin = /^[ \t]*(?=```|~~~)/.exec(lines[line - 2] ?? '')?.[0] ?? '';
    let at = line - 1;
    for (const { added, removed, value } of diffArrays(old, fresh)) {
      if (removed) lines.splice(at, value.length);
      if (added) lines.splice(at, 0, ...value.map((each) => (each && margin) + each + ending));
      if (!removed) at += value.length;
    }
  }
  const file = changes[0]?.file ?? '';
  return formatPatch(
    structuredPatch(`a/${file}`, `b/${file}`, text, lines.join('\n'), '', '', { context: 3 }),
    FILE_HEADERS_ONLY,
  );
}
