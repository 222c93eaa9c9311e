import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import {
  type DeviationsFile,
  failsRun,
  judgeRun,
  readDeviations,
  type Results,
  type TestResult,
  writeResults,
} from '../../results/index.js';
import type { PreparedSdk } from '../../sdk/index.js';
import { plural, portablePath, quote } from '../../support/index.js';
import { emptyResults } from '../describe-results.js';
import { forgetEarlierRun } from '../forget-earlier-run.js';
import { resolveAdapter } from '../resolve-adapter.js';
import { defaultAdapter, type Settings } from '../settings.js';
import { Hand } from './crew.js';
import { clearFound, writeFound } from './found/folder.js';
import { Search } from './search.js';
import { verdictsOf } from './verdicts.js';

export interface ExploreOptions {
  walks: number;
  progress?(message: string): void;
  began?(sdk: PreparedSdk, search: Search): void;
  /** Interrupts the search, which still writes what it has found. */
  signal?: AbortSignal;
}

export interface Explored {
  results: Results;
  /** The search was complete, and found nothing new. */
  ok: boolean;
  /** How many walks were taken. */
  walks: number;
  notes: string[];
}

const defaultTimeoutMs = 30_000;
const mostDefaultWorkers = 8;
/** With fewer walks than this, a worker takes longer to start than it saves. */
const walksPerWorker = 40;

/** The flags that name the SDK, for a command that a person is to run. */
export function sdkFlags({ adapter, sdk, configured, cwd }: Settings): string {
  const path = (given: string): string => quote(portablePath(given, cwd));
  return `${adapter !== defaultAdapter || configured ? ` --adapter ${path(adapter)}` : ''}${sdk === undefined ? '' : ` --sdk ${path(sdk)}`}`;
}

async function updated(
  settings: Settings,
  walks: number,
  { path }: DeviationsFile,
  tests: TestResult[],
): Promise<string[]> {
  const { updateDeviationsFile } = await import('../../results/deviations/update-file.js');
  const command = `uts explore${sdkFlags(settings)} --walks ${walks} --seed ${settings.seed}`;
  return updateDeviationsFile(path, settings.deviations!, tests, { command: () => command, pattern: (id) => id });
}

/** One whole search: walks, shrinks, judges, and writes results.json, the reports and the found tests. */
export async function explore(settings: Settings, options: ExploreOptions): Promise<Explored> {
  const { cwd, seed, updateDeviations } = settings;
  const { walks, signal } = options;
  const startedAt = new Date();
  const out = resolve(cwd, settings.out);
  await forgetEarlierRun(settings);
  const adapter = await resolveAdapter(settings.adapter, cwd);
  let deviations =
    settings.deviations === undefined
      ? undefined
      : readDeviations(resolve(cwd, settings.deviations), { mayBeMissing: updateDeviations });
  const results = emptyResults(
    { ...settings, adapter: adapter.name, tiers: ['unit'], grep: undefined, shard: undefined },
    undefined,
    startedAt,
  );
  writeResults(results, out);
  clearFound(out);

  const jobs = settings.jobs ?? Math.min(availableParallelism(), mostDefaultWorkers, Math.ceil(walks / walksPerWorker));
  const hands = Array.from({ length: Math.min(jobs, walks) }, () => new Hand({ adapter: settings.adapter, cwd }));
  const stopHands = async (): Promise<void> => void (await Promise.all(hands.map((hand) => hand.stop())));
  try {
    const invariants = (await import('./invariants/load.js')).loadInvariants();
    const preparing = adapter.prepare({
      sdkPath: settings.sdk && resolve(cwd, settings.sdk),
      cwd,
      progress: (message) => options.progress?.(message),
    });
    const interrupted = new Promise<undefined>((done) =>
      signal?.aborted ? done(undefined) : signal?.addEventListener('abort', () => done(undefined)),
    );
    const prepared = await Promise.race([interrupted, preparing]);
    if (!prepared) return { results, ok: false, walks: 0, notes: [] };
    results.sdk = {
      name: prepared.name,
      version: prepared.version,
      ...(prepared.origin && { origin: prepared.origin }),
    };

    const search = new Search(
      hands,
      { type: 'load', prepared, invariants, timeoutMs: settings.timeout ?? defaultTimeoutMs },
      signal,
    );
    const stopped = interrupted.then(stopHands);
    options.began?.(prepared, search);
    await search.walk(seed, walks);
    if (signal?.aborted) await stopped;
    await search.write();
    for (const [id, { text }] of search.tests) writeFound(out, id, text);

    const { tests, warnings } = verdictsOf(invariants, search);
    const complete = search.tally.done === walks && !signal?.aborted;
    const notes: string[] = [];
    let fault: unknown;
    if (updateDeviations && !complete) notes.push(`${settings.deviations} was not updated.`);
    else if (updateDeviations && deviations) {
      try {
        notes.push(...(await updated(settings, walks, deviations, tests)));
        deviations = readDeviations(deviations.path);
      } catch (error) {
        fault = error;
      }
    }
    const unmet = [...(deviations?.tests.keys() ?? [])].filter((id) => !tests.some((test) => test.id === id));
    if (unmet.length > 0 && complete)
      notes.push(`No walk met ${plural(unmet.length, 'finding')} that ${settings.deviations} lists.`);
    Object.assign(results, {
      tests: judgeRun(tests, deviations, settings),
      complete,
      warnings,
      durationMs: Date.now() - startedAt.getTime(),
    });
    if (complete) results.planned = tests.length;
    writeResults(results, out);
    const { writeReports } = await import('../../report/write-reports.js');
    await writeReports([results], out, {
      cwd,
      baseline: deviations?.path,
      warn: (message) => void notes.push(message),
    });
    if (fault) throw fault;
    const ok = complete && tests.length > 0 && !results.tests.some((test) => failsRun(test, false));
    return { results, ok, walks: search.tally.done, notes };
  } finally {
    await stopHands();
  }
}
