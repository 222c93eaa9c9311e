import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff';
import type { CodeBlock, SpecFile, SpecTest } from '../types.js';
import { UsageError } from '../../support/index.js';
import { type Change, rewriteMarkdown } from './rewrite-markdown.js';

type Placed = Change & { file: string };

/** A unified diff, for `git apply` at the root of the checkout, from the same specs read without and with errata. */
export function errataPatch(written: SpecFile[], corrected: SpecFile[], warnings: string[]): string {
  const byPath = new Map<string, Map<string, Placed>>();
  for (const [index, file] of written.entries()) {
    for (const change of fileChanges(file, corrected[index] ?? file)) {
      const path = join(file.root, change.file);
      const changes = byPath.get(path) ?? new Map<string, Placed>();
      const key = `${change.kind} ${change.line}`;
      const other = changes.get(key);
      if (!other) byPath.set(path, changes.set(key, change));
      else if (String(other.fresh) !== String(change.fresh)) {
        warnings.push(
          `${change.file}:${change.line}: errata edit this helper in several ways; the patch has the first.`,
        );
      }
    }
  }
  return [...byPath].map(([path, changes]) => fileDiff(path, [...changes.values()])).join('');
}

function fileChanges(written: SpecFile, corrected: SpecFile): Placed[] {
  const { file, shared, helpers, tests } = written;
  const supplied = corrected.shared.slice(shared.length).map(({ text }) => text);
  return [
    ...blockChanges(shared, corrected.shared),
    ...blockChanges(helpers, corrected.helpers),
    ...(supplied.length > 0
      ? [{ kind: 'helpers' as const, file, line: tests[0]?.line ?? 1, fresh: supplied.join('\n\n') }]
      : []),
    ...tests.flatMap((test, index) => testChanges(test, corrected.tests[index] ?? test)),
  ];
}

function blockChanges(written: CodeBlock[], corrected: CodeBlock[]): Placed[] {
  return written.flatMap(({ file, line, text: old }, index): Placed[] => {
    const fresh = corrected[index]?.text ?? '';
    return fresh === old ? [] : [{ kind: 'code', file, line, old, fresh }];
  });
}

function testChanges(written: SpecTest, corrected: SpecTest): Placed[] {
  const { file, blocks, endLine = written.line } = written;
  const freshRows = corrected.tables.flatMap(({ rows }) => rows);
  const rows = written.tables
    .flatMap((table) => table.rows)
    .flatMap(({ line, cells: old }, index): Placed[] => {
      const fresh = freshRows[index]?.cells ?? old;
      return fresh.every((cell, column) => cell === old[column]) ? [] : [{ kind: 'cells', file, line, old, fresh }];
    });
  const added = corrected.blocks
    .slice(blocks.length)
    .map(({ text }): Placed => ({ kind: 'steps', file, line: endLine + 1, fresh: text }));
  return [...blockChanges(blocks, corrected.blocks), ...rows, ...added];
}

function fileDiff(path: string, changes: Placed[]): string {
  const bytes = readFileSync(path);
  if (!isUtf8(bytes) || bytes.includes(0) || /\r(?!\n)/.test(bytes.toString())) {
    throw new UsageError('BAD_ENCODING', `git cannot patch ${path}. Save it as UTF-8, with LF or CRLF line endings.`);
  }
  const text = bytes.toString();
  const file = changes[0]?.file ?? '';
  return formatPatch(
    structuredPatch(`a/${file}`, `b/${file}`, text, rewriteMarkdown(text, changes), '', '', { context: 3 }),
    FILE_HEADERS_ONLY,
  );
}
