import { existsSync } from 'node:fs';
import { z } from 'zod';
import { readJson, UsageError, writeAtomically } from '../../support/index.js';

const entrySchema = z.strictObject({
  file: z.string(),
  testId: z.string().optional(),
  rule: z.string(),
  message: z.string(),
  /** A digest of the text at each place where it is found. */
  places: z.array(z.string()),
  /** What the test is known by once its ID or its file has changed. */
  fingerprint: z.string().optional(),
});
const fileSchema = z.strictObject({ version: z.literal(1), findings: z.array(entrySchema) });

/** One message in one test, or in one file outside its tests. It has no line, so that lines may move. */
export type Entry = z.infer<typeof entrySchema>;

export function readBaseline(path: string): Entry[] {
  if (!existsSync(path))
    throw new UsageError('NO_SUCH_PATH', `${path} does not exist. To write it, run uts lint with --update-baseline.`);
  const parsed = fileSchema.safeParse(readJson(path, 'BAD_BASELINE', 64 * 1024 * 1024));
  if (parsed.success) return parsed.data.findings;
  const { path: where, message } = parsed.error.issues[0]!;
  const problem = [where.join('.'), message].filter(Boolean).join(': ');
  throw new UsageError('BAD_BASELINE', `${path} is not a baseline that uts lint --update-baseline wrote. ${problem}.`);
}

/** An entry a line, in a fixed order, so that the changes of two pull requests merge. */
export function writeBaseline(path: string, entries: Entry[]): void {
  const lines = entries
    .map(({ file, testId, rule, message, places, fingerprint }) =>
      JSON.stringify({ file, testId, rule, message, places: places.toSorted(), fingerprint }),
    )
    .sort();
  writeAtomically(path, `{"version": 1, "findings": [\n${lines.join(',\n')}\n]}\n`);
}
