import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { z } from 'zod';
import { codeOf, linesOf, statementStart } from '../../runner/spec/errata/layout.js';
import type { LoadedSpecs } from '../../runner/spec/index.js';

const edits = z.array(z.strictObject({ find: z.string(), replace: z.string() })).default([]);

const breakage = z
  .strictObject({
    fault: z.string(),
    errata: z.array(z.string()).min(1),
    /** By default, the first test that each erratum changes. */
    test: z.string().optional(),
    bundle: z.string().default('ably-node.js'),
    /** What the test needs in order to pass. With no `edits`, the fault is the release's own. */
    repair: edits,
    edits,
  })
  .refine(({ repair, edits }) => repair.length + edits.length > 0, 'needs edits or a repair');

export type Breakage = z.output<typeof breakage>;

export const readBreakages = (): Breakage[] =>
  z.array(breakage).parse(parse(readFileSync(new URL('breakages.yaml', import.meta.url), 'utf8')));

const check = /\b(?:ASSERT|EXPECT|FAILS|THROWS|AWAIT_STATE|WAIT_FOR|UNTIL|poll_until)\b/;

/** The statements of some code that can fail a test, without their layout. */
function checksIn(text: string): string {
  const lines = linesOf(text);
  const starts = lines.filter((_, index) => statementStart(lines, index) === index).map(({ start }) => start);
  return starts
    .map((start, index) =>
      codeOf(text.slice(start, starts[index + 1]))
        .map((piece) => piece.text)
        .join(' '),
    )
    .filter((statement) => check.test(statement))
    .join('\n');
}

/** The errata that add, move or edit a check, or that supply code. */
export function errataToProve({ errata, files }: LoadedSpecs): string[] {
  const corrections = files.flatMap(({ tests }) => tests.flatMap((test) => test.corrections ?? []));
  const touching = corrections.filter(({ edits }) =>
    edits.some(({ before, after }) => checksIn(before) !== checksIn(after)),
  );
  const names = new Set(touching.map(({ erratum }) => erratum));
  return errata
    .filter(({ name, action: { kind } }) => names.has(name) || (kind !== 'edit' && kind !== 'spec-error'))
    .map(({ name }) => name);
}
