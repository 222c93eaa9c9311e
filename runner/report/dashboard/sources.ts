import { join } from 'node:path';
import { structuredPatch } from 'diff';
import type { SpecFile, SpecTest } from '../../spec/index.js';
import { memoize, readText } from '../../support/index.js';
import type { KnownTest } from '../model/types.js';
import type { SpecsAtHand } from '../read-specs.js';
import type { Correction, Hunk, Sources } from './types.js';

/** Each test's Markdown and errata. An erratum's diff is stored once, however many tests it reaches through a helper. */
export function sourcesOf(tests: KnownTest[], specs: SpecsAtHand[]): Sources {
  const found = new Map<string, { test: SpecTest; file: SpecFile; current: boolean }>();
  for (const { files, current } of specs.toReversed()) {
    for (const file of files) for (const test of file.tests) found.set(test.id, { test, file, current });
  }
  const linesOf = memoize(readLines);
  const corrections: Correction[] = [];
  const indexes = new Map<string, number>();

  const stored = ({ erratum, reason, edits }: NonNullable<SpecTest['corrections']>[number]): number => {
    const key = [erratum, ...edits.map(({ file, line }) => `${file}:${line}`)].join('\n');
    if (!indexes.has(key)) indexes.set(key, corrections.push({ erratum, reason, hunks: edits.flatMap(hunksOf) }) - 1);
    return indexes.get(key)!;
  };

  const each = tests.map(({ id }) => {
    const match = found.get(id);
    if (!match) return null;
    const { test, file, current } = match;
    const lines = linesOf(join(file.root, test.file)).slice(test.line - 1, test.endLine ?? test.line);
    return { line: test.line, text: lines.join('\n'), current, corrections: (test.corrections ?? []).map(stored) };
  });
  return { tests: each, corrections };
}

function readLines(path: string): string[] {
  try {
    return readText(path).split('\n');
  } catch {
    return [];
  }
}

function hunksOf({ file, line, before, after }: { file: string; line: number; before: string; after: string }): Hunk[] {
  const ended = (text: string): string => (text === '' || text.endsWith('\n') ? text : `${text}\n`);
  const { hunks } = structuredPatch('', '', ended(before), ended(after), '', '', { context: 2 });
  return hunks.map(({ oldStart, lines }) => ({ file, line: line + oldStart - 1, lines }));
}
