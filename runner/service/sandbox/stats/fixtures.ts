import { z } from 'zod';
import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import { asList, optional, validate } from '../wire/validate.js';
import { isIntervalId, units } from './intervals.js';
import { add, type Counts } from './totals.js';

const fixtures = z
  .array(
    z.looseObject({
      intervalId: z
        .string()
        .refine((id) => id.length === units.minute && isIntervalId(id), 'expected a minute, such as 2025-02-03:15:03'),
      unit: optional(z.literal(['minute', ''])),
      entries: optional(z.never('expected nested counts, such as inbound.realtime.messages.count')),
    }),
  )
  .max(limits.statsMinutes);

/** They describe an interval, and count nothing. */
const labels = new Set(['intervalId', 'unit', 'inProgress', 'count', 'schema', 'appId']);

/** The minutes in the body of POST /stats, by their ids. */
export function parseFixtures(body: unknown): Map<string, Counts> {
  return new Map(
    validate(fixtures, asList(body), 'stats').map((fixture) => {
      const counts: Counts = new Map();
      for (const [name, section] of Object.entries(fixture)) if (!labels.has(name)) collect(counts, [name], section);
      return [fixture.intervalId, counts];
    }),
  );
}

function collect(counts: Counts, path: string[], value: unknown): void {
  if (value === null || value === undefined) return;
  const name = path.join('.');
  const refuse = (why: string): never => {
    throw new ServiceError('invalidBody', `Invalid stats at ${name.slice(0, 200)}: ${why}`);
  };
  if (name.length > 200 || !/^[a-z]\w*$/i.test(path.at(-1) ?? '')) refuse('not the name of a count');
  if (typeof value === 'object' && !Array.isArray(value) && !Buffer.isBuffer(value)) {
    for (const [key, child] of Object.entries(value)) collect(counts, [...path, key], child);
  } else if (path.length === 1) refuse('expected an object of counts');
  else if (typeof value === 'number' && value >= 0 && value <= Number.MAX_SAFE_INTEGER) add(counts, name, value);
  else refuse('expected a number that is not negative');
  if (counts.size > limits.statsEntries) refuse(`a minute has at most ${limits.statsEntries} counts`);
}
