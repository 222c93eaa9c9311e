import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { followRenames, readDeviations, type Results } from '../../../results/index.js';
import { conduct, type Settings } from '../../../run/index.js';
import { builtInAdapters } from '../../../sdk/index.js';
import type { LoadedSpecs } from '../../../spec/index.js';
import { packageRoot, printableLine, readText, UsageError } from '../../../support/index.js';
import { liveProgress, type Progress } from '../terminal/progress.js';
import { interactive } from '../terminal/style.js';

export interface FirstBaseline {
  text: string;
  /** The listed tests that our triage does not explain. */
  untriaged: string[];
  /** The run that fitted it to the SDK, or what stood in the way of one. */
  check: Results | UsageError | undefined;
}

/** Faults of the machine or the checkout, which can be mended with the files in place. */
const notReady = ['SDK_NOT_BUILT', 'MISSING_TOOLCHAIN', 'SET_UP_FAILED'];

/** Our triage of an adapter's SDK, as one file, brought up to date by a run. With no `specs` there is no run. */
export async function firstBaseline(
  adapter: string,
  settings: Settings,
  specs: LoadedSpecs | undefined,
  signal: AbortSignal,
): Promise<FirstBaseline> {
  const { draftedTests, flatten, without } = await import('../../../results/deviations/flatten.js');
  const triage = triageOf(adapter, specs);
  const start = flatten(triage, preface(adapter, triage[0]));
  if (!specs) return { text: start, untriaged: [], check: undefined };

  const scratch = mkdtempSync(join(tmpdir(), 'uts-init-'));
  const path = join(scratch, 'baseline.md');
  const workarounds = (): number =>
    [...readDeviations(path).tests.values()].flat().filter((each) => each.workaround).length;
  const update = (): Promise<Results> =>
    run({ ...settings, deviations: path, updateDeviations: true, runDeviations: false, out: scratch }, signal);
  try {
    writeFileSync(path, start);
    const before = workarounds();
    const drafted = draftedTests(start);
    let check: Results | UsageError;
    try {
      check = await update();
      // A test that has lost a workaround may end otherwise without it.
      if (check.complete && workarounds() < before) check = await update();
    } catch (error) {
      if (!(error instanceof UsageError && notReady.includes(error.code))) throw error;
      check = error;
    }
    // An error is a sign of a broken set-up, whose other verdicts must not be recorded as the SDK's.
    if (!(check instanceof Error) && check.tests.some(({ status }) => status === 'error')) writeFileSync(path, start);
    const { absent } = followRenames(readDeviations(path), path, specs);
    const text = readFileSync(path, 'utf8').replaceAll(relative(settings.cwd, path), () => settings.deviations!);
    return { text: without(text, absent), untriaged: draftedTests(text).filter((id) => !drafted.includes(id)), check };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function run(settings: Settings, signal: AbortSignal): Promise<Results> {
  let progress: Progress | undefined;
  const { results } = await conduct(settings, {
    signal,
    observer: {
      progress: (message) => process.stderr.write(`${printableLine(message)}\n`),
      began(_run, { name, version }, jobs) {
        process.stdout.write(`Fitting the baseline to ${printableLine(`${name} ${version}`)}\n`);
        if (interactive) progress = liveProgress(jobs);
      },
      tested: (result) => progress?.tested(result),
    },
  }).finally(() => progress?.end());
  return results;
}

/** The baseline of upstream's specs, and that of the bundled ones if they are among these. */
function triageOf(adapter: string, specs: LoadedSpecs | undefined): string[] {
  if (!builtInAdapters.includes(adapter)) return [];
  const [upstream, bundled] = ['deviations.md', 'bundled-deviations.md'].map((name) =>
    join(packageRoot, 'reports', adapter, name),
  ) as [string, string];
  const listed = existsSync(bundled) ? readDeviations(bundled).tests : new Map();
  const hasBundled = specs?.files.some(({ tests }) => tests.some(({ id }) => listed.has(id)));
  return [upstream, ...(hasBundled ? [bundled] : [])].filter(existsSync);
}

function preface(adapter: string, triage: string | undefined): string {
  const use = 'The tests that this SDK is known not to pass. `uts run --update-deviations` brings the file up to date.';
  if (!triage) return use;
  const sdk = /^# Deviations of (\S+ \S+)/.exec(readText(triage))?.[1] ?? adapter;
  return `${use}\n\nIt began as the model-labelled triage of ${sdk} that comes with uts, so check a cause before you rely on it.`;
}
