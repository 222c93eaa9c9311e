import { z } from 'zod';
import type { Audit } from './audit/index.js';
import { tiers } from '../spec/index.js';
import { readJson, UsageError } from '../support/index.js';
import type { TranslatedSuite } from './model/types.js';

const maxBytes = 256 * 1024 * 1024;
const place = { file: z.string(), line: z.int().min(0) };

const auditSchema = z.object({
  schemaVersion: z.literal(1),
  sdk: z.object({ name: z.string() }),
  spec: z.object({ sources: z.array(z.string()), revision: z.string() }),
  tests: z.array(
    z.object({
      id: z.string(),
      title: z.string(),
      ...place,
      tier: z.enum(tiers),
      specPoints: z.array(z.string()),
      places: z.array(z.object(place)),
    }),
  ),
}) satisfies z.ZodType<Pick<Audit, 'schemaVersion' | 'sdk' | 'spec' | 'tests'>>;

/** Reads the output of `uts audit --format json`. Undefined for a file that does not claim to be one. */
export function readSuite(path: string): TranslatedSuite | undefined {
  const value = readJson(path, 'BAD_RESULTS', maxBytes);
  if ((value as { kind?: unknown } | null)?.kind !== 'audit') return undefined;
  const { data, error } = auditSchema.safeParse(value);
  if (error) {
    const { path: where, message } = error.issues[0]!;
    const fault = `${z.core.toDotPath(where)}: ${message}`;
    throw new UsageError('BAD_AUDIT', `${path} is not the output of \`uts audit --format json\` (${fault}).`);
  }
  const tests = [...new Map(data.tests.map((test) => [test.id, test])).values()];
  const translated = new Set(tests.filter((test) => test.places.length > 0).map((test) => test.id));
  return { name: data.sdk.name, spec: data.spec, tests, translated };
}
