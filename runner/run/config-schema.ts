import { z } from 'zod';
import { builtInAdapters } from '../sdk/index.js';
import { tiers } from '../spec/index.js';
import type { GivenOptions } from './options.js';

const text = z.string().min(1);
const texts = z.union([text, z.array(text).min(1)]);
const tier = z.enum(tiers);

/** The source of schemas/config.schema.json. Each option's example is shown when its value is wrong. */
export const configSchema = z
  .strictObject({
    $schema: z.string(),
    sources: z.array(text).meta({ description: 'Spec files, folders and git URLs.', examples: [['specs']] }),
    adapter: texts.meta({
      description: `One or more of ${builtInAdapters.join(', ')} and paths.`,
      examples: ['ably-js'],
    }),
    sdk: texts.meta({
      description: "The SDK's package folder or checkout, or ADAPTER=PATH for each.",
      examples: ['.'],
    }),
    tier: z.union([tier, z.array(tier)]).meta({ description: 'The tiers to run.', examples: [[...tiers]] }),
    grep: z
      .union([z.string(), z.array(z.string()).min(1)])
      .meta({ description: 'Regular expressions for Test IDs.', examples: ['^rest/'] }),
    point: texts.meta({ description: 'Clauses to test, each with its sub-clauses.', examples: [['RTL4']] }),
    changed: text.meta({ description: 'Only the specs that differ from this git ref.', examples: ['origin/main'] }),
    failed: z.boolean().meta({ description: 'Only the tests that failed the last run.', examples: [true] }),
    retry: z
      .int()
      .min(0)
      .meta({ description: 'More tries for a failure in the wall-clock tiers.', examples: [2] }),
    verbose: z.boolean().meta({ description: 'Also print what is no news.', examples: [true] }),
    deviations: texts.meta({
      description: 'The deviations file, or none, or ADAPTER=FILE for each.',
      examples: ['deviations.md'],
    }),
    updateDeviations: z.boolean().meta({ description: 'Bring that file up to date.', examples: [true] }),
    errata: z.boolean().meta({ description: 'False runs the specs exactly as written.', examples: [false] }),
    errataDir: z
      .union([text, z.array(text)])
      .meta({ description: 'Folders of errata to add to the bundled ones.', examples: [['errata']] }),
    strict: z.boolean().meta({ description: 'Also fail for spec-error and unsupported.', examples: [true] }),
    seed: z
      .int()
      .min(0)
      .meta({ description: 'Governs every random source.', examples: [1] }),
    jobs: z
      .int()
      .min(1)
      .meta({ description: 'The number of worker processes.', examples: [4] }),
    shard: text.meta({ description: 'The Ith of N parts.', examples: ['1/4'] }),
    timeout: z
      .int()
      .min(0)
      .meta({ description: 'Milliseconds for each test, or 0 for no limit.', examples: [30000] }),
    trace: z.boolean().meta({ description: 'Print and keep the wire trace of every test.', examples: [true] }),
    watch: z.boolean().meta({ description: 'Rerun what an edit affects.', examples: [true] }),
    endpoint: text.meta({ description: 'A real service for the wall-clock tiers.', examples: ['nonprod:sandbox'] }),
    out: text.meta({ description: 'The folder for results and reports.', examples: ['uts-results'] }),
    lint: z.strictObject({ disable: z.array(text).optional(), baseline: text.optional() }).meta({
      description: 'The rules that uts lint leaves out, and its file of known findings.',
      examples: [{ disable: ['mock-contract'] }],
    }),
  })
  .partial()
  .meta({ title: 'uts.config.json' }) satisfies z.ZodType<GivenOptions>;
