import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { type Results } from '../results/index.js';
import { isFolder } from '../spec/index.js';
import { UsageError } from '../support/index.js';
import type { TranslatedSuite } from './model/types.js';
import { readSuite } from './read-suite.js';

/** Reads results files and audits. A folder stands for every results.json and audit.json under it. */
export async function readInputs(paths: string[]): Promise<{ results: Results[]; suites: TranslatedSuite[] }> {
  const { readResults } = await import('../results/read.js');
  const results: Results[] = [];
  const suites: TranslatedSuite[] = [];
  for (const path of new Set(paths.flatMap(filesAt))) {
    try {
      results.push(checked(readResults(path), path));
    } catch (error) {
      const suite = error instanceof UsageError && error.code === 'BAD_RESULTS' && readSuite(path);
      if (!suite) throw error;
      suites.push(suite);
    }
  }
  return { results, suites };
}

function filesAt(path: string): string[] {
  if (!isFolder(path)) return [path];
  const found = globSync('**/{results,audit}.json', { cwd: path, ignore: ['**/node_modules/**'] });
  if (found.length > 0) return found.sort().map((file) => join(path, file));
  throw new UsageError('NO_RESULTS', `${path} holds no results.json. Name the files, or the --out folder of a run.`);
}

function checked(results: Results, path: string): Results {
  const { shard } = results;
  if (!shard || shard.index <= shard.count) return results;
  throw new UsageError('BAD_SHARD', `${path} claims to be shard ${shard.index}/${shard.count}, which cannot exist.`);
}
