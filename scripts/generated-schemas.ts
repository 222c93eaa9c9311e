import { z } from 'zod';
import { bindingSchema } from '../adapters/driver/binding/schema.js';
import { resultsSchema } from '../runner/results/schema.js';
import { configSchema } from '../runner/run/config-schema.js';

// Draft 7 is the one that every validator and editor reads without being set up.
const generate = (schema: z.ZodType): string =>
  `${JSON.stringify(z.toJSONSchema(schema, { target: 'draft-7' }), null, 2)}\n`;

/** The text of each generated file in schemas/. */
export const generatedSchemas = {
  'results.schema.json': generate(resultsSchema),
  'binding-table.schema.json': generate(bindingSchema),
  'config.schema.json': generate(configSchema),
};
