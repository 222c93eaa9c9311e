import { join } from 'node:path';
import { failsRun, type TestResult } from '../../../results/index.js';
import { type GivenOptions, resolveSettings, type Search, type Settings, wholeNumber } from '../../../run/index.js';
import { plural, printable, printableLine, quote, UsageError } from '../../../support/index.js';
import { formatFailure } from './format-failure.js';
import { formatSummary, formatWarnings } from './format-summary.js';
import { formatTrace } from './format-trace.js';
import { interruptibly } from './interruptibly.js';
import { liveLine } from './progress.js';
import { colours, interactive, paint } from './style.js';

export type ExploreFlags = Pick<
  GivenOptions,
  'adapter' | 'sdk' | 'seed' | 'jobs' | 'deviations' | 'updateDeviations' | 'out'
> & { walks?: string };

const defaultWalks = 1000;
const mostWalks = 1_000_000_000;
const logEveryMs = 5000;

/** Shows how far a search is, until the function that it returns is called. */
function showProgress(search: Search, walks: number): () => void {
  const state = (): { done: number; of: number; text: string } => {
    const [done, found] = [search.tally.done, search.findings.length];
    if (done < walks) return { done, of: walks, text: `walks, ${plural(found, 'finding')}` };
    return { done: search.tests.size, of: found, text: 'findings shrunk' };
  };
  if (interactive) return liveLine(state);
  const timer = setInterval(() => {
    const { done, of, text } = state();
    process.stdout.write(`[${done}/${of}] ${text}\n`);
  }, logEveryMs).unref();
  return () => clearInterval(timer);
}

function formatFinding(
  { id, status, file, line, failure, reason = '', trace = [], warnings = [] }: TestResult,
  { out }: Settings,
  flags: string,
): string {
  const path = file.startsWith('found/') ? join(out, file) : undefined;
  const paragraphs = [
    [colours.cyan(printableLine(`${path ?? file}:${failure?.line ?? line}`)), ...printable(reason).split('\n')],
    failure ? formatFailure({ ...failure, message: `is ${failure.actual ?? 'wrong'}` }, colours) : [],
    formatTrace(trace, false, colours),
    warnings.map(({ message }) => printableLine(`Warning: ${message}`)),
    path ? [printableLine(`Replay: uts run ${quote(path)}${flags} --out ${quote(join(out, 'replay'))} --trace`)] : [],
  ];
  const body = paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((text) => text && `  ${text}`).join('\n'));
  return `${colours.bold(paint(status, status.toUpperCase()))} ${printableLine(id)}\n${body.join('\n\n')}`;
}

/** `uts explore`. Returns its exit code. */
export function exploreInTerminal({ walks: givenWalks, ...given }: ExploreFlags): Promise<number> {
  return interruptibly(async (signal) => {
    const refuse = (problem: string): UsageError => new UsageError('BAD_OPTION', `--walks ${problem}`);
    const walks = wholeNumber(1, mostWalks, 3000)(givenWalks ?? defaultWalks, refuse);
    // The deviations file of uts.config.json is that of the specs.
    const settings = await resolveSettings({ ...given, deviations: given.deviations ?? 'none' });
    const { explore, sdkFlags } = await import('../../../run/explore/index.js');
    let endProgress = (): void => {};
    const explored = await explore(settings, {
      walks,
      signal,
      progress: (message) => process.stderr.write(`${printableLine(message)}\n`),
      began({ name, version }, search) {
        process.stdout.write(`Taking ${plural(walks, 'walk')} against ${printableLine(`${name} ${version}`)}\n`);
        endProgress = showProgress(search, walks);
      },
    }).finally(() => endProgress());

    const { results, notes } = explored;
    const news = results.tests.filter((test) => failsRun(test, false));
    const found = results.tests.filter(({ file }) => file.startsWith('found/')).length;
    const row = (label: string, text: string): string => `${colours.dim(label.padEnd(12))} ${printableLine(text)}`;
    const paragraphs = [
      ...news.map((test) => formatFinding(test, settings, sdkFlags(settings))),
      formatWarnings(
        results,
        results.tests.filter((test) => !news.includes(test)),
      ).join('\n'),
      notes.map(printableLine).join('\n'),
      [
        ...(results.complete ? [] : [colours.red(`Stopped after ${explored.walks} of ${plural(walks, 'walk')}.`)]),
        row('Walks', String(explored.walks)),
        ...(found > 0 ? [row('Found', `${plural(found, 'test')} in ${join(settings.out, 'found')}`)] : []),
        ...formatSummary({ ...results, complete: true }, settings).filter(
          (line) => !/As written|With errata/.test(line),
        ),
      ].join('\n'),
    ];
    for (const paragraph of paragraphs.filter(Boolean)) process.stdout.write(`\n${paragraph}\n`);
    return explored.ok;
  });
}
