import { plan, type Job } from './workers/plan.js';
import { type LoadedSpecs, whatATestIs } from '../spec/index.js';
import { nearest, UsageError } from '../support/index.js';
import type { Settings } from './settings.js';

/** The run's tests. Selecting none is a `UsageError` that says which filter is the cause. */
export function select(specs: LoadedSpecs, settings: Settings): Job[] {
  const jobs = plan(specs.files, settings);
  if (jobs.length === 0) throw new UsageError('NO_TESTS', `No tests to run: ${whyNone(specs, settings)}`);
  return jobs;
}

function whyNone({ files, sources, warnings }: LoadedSpecs, settings: Settings): string {
  const { grep, shard, tiers } = settings;
  const tests = files.flatMap((file) => file.tests);
  const where = sources.join(', ');
  if (tests.length === 0) {
    return [`there is no Test ID in ${where}. ${whatATestIs}`, ...warnings].join('\n');
  }
  const matching = tests.filter(({ id }) => new RegExp(grep ?? '').test(id));
  if (grep !== undefined && matching.length === 0) {
    const pieces = new Set(tests.flatMap(({ id }) => piecesOf(id, grep.split('/').length)));
    const near = nearest(grep.replace(/[\\^$]/g, ''), pieces);
    return `--grep ${grep} matches no Test ID in ${where}. ${near ? `Did you mean ${near}?` : '`uts list` shows them.'}`;
  }
  const inTier = matching.filter(({ tier }) => tiers.includes(tier));
  if (inTier.length === 0) {
    const present = [...new Set(matching.map(({ tier }) => tier))].join(' or ');
    return `--tier ${tiers.join(',')} leaves none. Every ${grep ? 'matching ' : ''}test in ${where} is ${present}.`;
  }
  return `--shard ${shard?.index}/${shard?.count} is empty. Use no more shards than there are tests (${inTier.length}).`;
}

/** Every run of `length` neighbouring parts of a Test ID, and the whole of it. */
function piecesOf(id: string, length: number): string[] {
  const parts = id.split('/');
  return [id, ...parts.map((_, start) => parts.slice(start, start + length).join('/'))];
}
