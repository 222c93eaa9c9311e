import { loadCatalogue } from '../spec/index.js';
import { UsageError } from '../support/index.js';
import type { Report } from './model/types.js';
import { readInputs } from './read-inputs.js';
import { writeReports } from './write-reports.js';

/** The work of `uts report`. Nothing is written unless every input is sound. */
export async function reportOnFiles(
  paths: string[],
  outDir: string,
  features: string[] = [],
): Promise<{ report: Report; warnings: string[] }> {
  if (outDir === '') throw new UsageError('BAD_OPTION', '--out is empty. Give a folder, such as --out site.');
  const { results, suites } = await readInputs(paths);
  await loadCatalogue(features);
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  return { report: await writeReports(results, outDir, { features, suites, merging: true, warn }), warnings };
}
