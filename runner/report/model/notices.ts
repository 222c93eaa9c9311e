import { plural } from '../../support/index.js';
import { listSome } from '../text/words.js';
import { runColumns } from './columns.js';
import {
  describeInterruption,
  filtersOf,
  flakyIn,
  isFiltered,
  localService,
  servicesOf,
  shortRevision,
} from './describe-run.js';
import { distinct, groupBy } from './order.js';
import type { Column, Notice, Run } from './types.js';

type RunRule = Omit<Notice, 'sdk' | 'message'> & { describe(run: Run): string | false };

const runRules: RunRule[] = [
  {
    kind: 'missing-shards',
    level: 'warning',
    describe: ({ missingShards }) =>
      missingShards.length > 0 &&
      `missing ${missingShards.length === 1 ? 'shard' : 'shards'} ${listSome(missingShards, 12)}. ` +
        'The figures cover only the shards given.',
  },
  {
    kind: 'interrupted',
    level: 'warning',
    describe: ({ interrupted }) =>
      interrupted.length > 0 && `${interrupted.map(describeInterruption).join('; ')}. The results are incomplete.`,
  },
  {
    kind: 'conflict',
    level: 'warning',
    describe: ({ conflicts }) =>
      conflicts.length > 0 &&
      `the results disagree on ${plural(conflicts.length, 'test')}, and the worse status stands: ` +
        `${listSome(conflicts, 5)}.`,
  },
  {
    kind: 'filtered',
    level: 'warning',
    describe: (run) => isFiltered(run) && `only tests ${filtersOf(run).join(' or ')} ran.`,
  },
  {
    kind: 'flaky',
    level: 'warning',
    describe: (run) =>
      flakyIn(run).length > 0 &&
      `${plural(flakyIn(run).length, 'flaky test')} passed only on a retry: ${listSome(flakyIn(run), 12)}.`,
  },
  {
    kind: 'no-errata',
    level: 'note',
    describe: (run) => run.parts.some((part) => part.filters?.errata === false) && 'the specs ran without errata.',
  },
];

/** What a reader must know before trusting the figures. Warnings come first. */
export function findNotices(columns: Column[], history: Run[]): Notice[] {
  const notices = [
    ...runColumns(columns).flatMap(({ label, run }) =>
      runRules.flatMap(({ describe, ...rule }) => {
        const message = describe(run);
        return message ? { ...rule, sdk: label, message: `${label}: ${message}` } : [];
      }),
    ),
    ...mixedRevisions(columns),
    ...earlierRuns(columns, history),
    ...localPasses(columns),
    ...translatedSuites(columns),
  ];
  return notices.sort((a, b) => Number(a.level === 'note') - Number(b.level === 'note'));
}

export function revisionsOf(column: Column): string[] {
  return column.kind === 'run' ? column.run.revisions : [column.suite.spec.revision];
}

function mixedRevisions(columns: Column[]): Notice[] {
  const revisions = distinct(columns.flatMap(revisionsOf));
  if (revisions.length < 2) return [];
  const uses = revisions.map((revision) => {
    const users = columns.filter((column) => revisionsOf(column).includes(revision));
    return `${shortRevision(revision)} (${users.map((column) => column.label).join(', ')})`;
  });
  const message = `Mixed spec revisions: ${uses.join('; ')}. One Test ID may stand for different text in each.`;
  return [{ kind: 'mixed-revisions', level: 'warning', message }];
}

function earlierRuns(columns: Column[], history: Run[]): Notice[] {
  const shown = new Set(runColumns(columns).map((column) => column.run));
  const earlier = history.filter((run) => !shown.has(run));
  return [...groupBy(earlier, (run) => run.name)].map(([name, runs]) => ({
    kind: 'earlier-runs',
    level: 'note',
    message:
      `${name}: the figures are those of the newest run, and leave out ${plural(runs.length, 'earlier run')} ` +
      `(${listSome(distinct(runs.map((run) => run.version)), 5)}).`,
  }));
}

function localPasses(columns: Column[]): Notice[] {
  const local = runColumns(columns).filter(({ run }) => servicesOf(run).includes(localService));
  if (local.length === 0) return [];
  const whose = local.length < runColumns(columns).length ? ` of ${local.map(({ label }) => label).join(', ')}` : '';
  const message =
    `The local sandbox answered the integration and proxy tests${whose}. ` +
    "A pass against it is weaker evidence than a pass against Ably's service.";
  return [{ kind: 'service', level: 'note', message }];
}

function translatedSuites(columns: Column[]): Notice[] {
  if (columns.every((column) => column.kind === 'run')) return [];
  const message =
    '"Translated" means that a hand-written test carries the Test ID. It did not run here, so it is no pass.';
  return [{ kind: 'translated', level: 'note', message }];
}
