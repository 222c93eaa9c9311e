// Writes the JSON Schemas of results.json and uts.config.json from their zod sources.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../runner/support/package.js';
import { generatedSchemas } from './generated-schemas.js';

for (const [name, text] of Object.entries(generatedSchemas)) writeFileSync(join(packageRoot, 'schemas', name), text);
