import { z } from 'zod';
import { readJson, UsageError } from '../support/index.js';
import { resultsSchema } from './schema.js';
import type { Results } from './types.js';

const maxBytes = 256 * 1024 * 1024;

/** Reads a results.json. Anything else is a `UsageError` that names the file and its first fault. */
export function readResults(path: string): Results {
  const value = readJson(path, 'BAD_RESULTS', maxBytes);
  const parsed = resultsSchema.safeParse(value);
  if (parsed.success) return parsed.data;

  const version = (value as { schemaVersion?: unknown } | null)?.schemaVersion;
  if (typeof version === 'number' && version > 1) {
    throw new UsageError('NEWER_RESULTS', `${path} has schemaVersion ${version}, and this uts reads 1. Upgrade uts.`);
  }
  const issue = parsed.error.issues[0]!;
  const place = issue.path.length > 0 ? `${z.core.toDotPath(issue.path)}: ` : '';
  throw new UsageError('BAD_RESULTS', `${path} is not a results.json of \`uts run\` (${place}${issue.message}).`);
}
