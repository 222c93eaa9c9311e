import { z } from 'zod';
import { tiers } from '../spec/index.js';
import { statuses, type Results } from './types.js';

const count = z.int().min(0);
const status = z.enum(statuses);
const tier = z.enum(tiers);

const failure = z
  .looseObject({
    message: z.string(),
    file: z.string(),
    line: count.describe('The line in the Markdown.'),
    column: count.optional().describe('The first column of the part of the line at fault, from 1.'),
    endColumn: count.optional().describe('The column after that part.'),
    expected: z.string().optional(),
    actual: z.string().optional(),
    check: z.string().optional().describe('The statement, on one line.'),
    occurrence: count.optional().describe('From 2 upwards, when earlier statements of the test read the same.'),
    excerpt: z.array(z.looseObject({ line: count, text: z.string() })).optional(),
    stack: z.string().optional().describe('When the SDK crashed, the frames of its own stack, one on a line.'),
  })
  .meta({ id: 'failure', description: 'Where a test stopped, and why.' });

const outcome = {
  status,
  assertions: count.describe('The checks that ran.'),
  reason: z.string().optional().describe('Present for every status but pass.'),
  failure: failure.optional(),
};

const traceEntry = z.looseObject({
  at: z.number().describe('Milliseconds since the test began.'),
  direction: z.enum(['out', 'in', 'note']),
  summary: z.string(),
  detail: z.string().optional(),
});

const test = z
  .looseObject({
    id: z.string(),
    title: z.string().optional(),
    file: z.string().describe('Relative to the root of its checkout.'),
    line: count,
    tier,
    specPoints: z.array(z.string()),
    ...outcome,
    errata: z.array(z.string()).describe('The errata that changed the test.'),
    deviation: z.string().optional().describe('For a listed failure, the heading of its entry in the deviations file.'),
    blockedBy: z
      .looseObject({ cause: z.string(), specPoints: z.array(z.string()) })
      .optional()
      .describe('The test stopped for a cause outside its own clauses.'),
    adapted: z.array(z.string()).optional().describe('The workarounds that changed its set-up for this SDK.'),
    staleWorkarounds: z.array(z.string()).optional().describe('Workarounds that it does not need or may not have.'),
    unlisted: z.literal(true).optional().describe('It is undecided, and that fails the run.'),
    flaky: z
      .looseObject({ reason: z.string(), failure: failure.optional() })
      .optional()
      .describe('It passed only on a retry. This is the earlier failure.'),
    staleErrata: z.array(z.string()).optional().describe('The errata that were meant for it and do not fit it.'),
    cases: z
      .array(z.looseObject({ name: z.string(), ...outcome }))
      .optional()
      .describe('Protocol variants and table rows.'),
    warnings: z
      .array(z.looseObject({ rule: z.string(), message: z.string(), file: z.string(), line: count }))
      .optional(),
    trace: z.array(traceEntry).optional(),
    durationMs: z.number().min(0).optional(),
  })
  .meta({ id: 'test' });

/** The source of schemas/results.schema.json. Unknown fields are allowed, because later versions may add some. */
export const resultsSchema = z
  .looseObject({
    schemaVersion: z.literal(1),
    sdk: z.looseObject({
      name: z.string(),
      version: z.string(),
      origin: z
        .looseObject({ kind: z.enum(['option', 'checkout', 'dependency', 'pinned']), path: z.string().optional() })
        .optional()
        .describe('Where the SDK came from.'),
    }),
    complete: z.boolean().describe('False after an interruption. `tests` then holds those that finished.'),
    runner: z.looseObject({ version: z.string() }).optional(),
    startedAt: z.string().optional().describe('ISO 8601.'),
    durationMs: z.number().min(0).optional(),
    spec: z.looseObject({ sources: z.array(z.string()), revision: z.string() }).optional(),
    filters: z
      .looseObject({
        tiers: z.array(tier),
        grep: z.string().nullable(),
        errata: z.boolean(),
        errataDirs: z.array(z.string()).optional(),
        points: z.array(z.string()).optional(),
        lines: z.array(z.string()).optional().describe('The sources that were given as FILE:LINE.'),
        changed: z.string().optional(),
        failed: z.boolean().optional(),
      })
      .optional(),
    options: z
      .looseObject({
        sources: z.array(z.string()).describe('Empty for the bundled specs.'),
        adapter: z.string(),
        sdk: z.string().optional(),
        deviations: z.string().optional(),
        errataDirs: z.array(z.string()).optional(),
        strict: z.boolean().optional(),
        timeout: count.optional(),
      })
      .optional()
      .describe('What else it takes to repeat the run. Paths are relative to its working folder.'),
    notRerun: z
      .array(z.looseObject({ id: z.string(), file: z.string() }))
      .optional()
      .describe('Tests that failed an earlier run in the same folder, and that no run there has tried since.'),
    shard: z
      .looseObject({ index: z.int().min(1), count: z.int().min(1) })
      .nullable()
      .optional(),
    seed: z.int().optional(),
    service: z
      .discriminatedUnion('kind', [
        z.looseObject({ kind: z.literal('none') }),
        z.looseObject({ kind: z.literal('local') }),
        z.looseObject({ kind: z.literal('endpoint'), endpoint: z.string() }),
      ])
      .optional()
      .describe('Which service answered the integration and proxy tiers.'),
    planned: count.optional().describe('How many tests the run selected.'),
    warnings: z.array(z.string()).optional(),
    tests: z.array(test),
  })
  .meta({ title: 'uts results' }) satisfies z.ZodType<Results>;
