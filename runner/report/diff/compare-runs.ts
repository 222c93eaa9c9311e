import { isUndecided, type Status, type TestResult } from '../../results/index.js';
import { describeService, shortRevision } from '../model/describe-run.js';
import { findNotices } from '../model/notices.js';
import { chooseColumns } from '../model/columns.js';
import { isWhole } from '../model/runs.js';
import type { Run } from '../model/types.js';
import { failuresOf, howFailureChanged } from './failures.js';

export const changeKinds = ['regressions', 'unfinished', 'fixes', 'changed', 'added', 'removed'] as const;
export type ChangeKind = (typeof changeKinds)[number];

export interface Change {
  id: string;
  old?: TestResult;
  new?: TestResult;
}

export interface Diff {
  old: Run;
  new: Run;
  changes: Record<ChangeKind, Change[]>;
  /** What makes the two runs less than comparable. */
  warnings: string[];
  /** True also when a test that passed has no verdict in an incomplete new run, since it may hide a regression. */
  regressed: boolean;
}

export function compareRuns(before: Run, after: Run): Diff {
  const changes: Diff['changes'] = { regressions: [], unfinished: [], fixes: [], changed: [], added: [], removed: [] };
  for (const [id, { test }] of after.outcomes) {
    const old = before.outcomes.get(id)?.test;
    const kind = old ? kindOfChange(old, test) : 'added';
    if (kind) changes[kind].push({ id, old, new: test });
  }
  // One shard compared with the same shard lacks nothing.
  const cutShort =
    after.interrupted.length > 0 || (!isWhole(after) && `${after.missingShards}` !== `${before.missingShards}`);
  for (const [id, { test }] of before.outcomes) {
    if (!after.outcomes.has(id)) changes[cutShort ? 'unfinished' : 'removed'].push({ id, old: test });
  }
  const regressed = changes.regressions.length > 0 || changes.unfinished.some(({ old }) => old && held(old.status));
  return { old: before, new: after, changes, warnings: warningsFor(before, after), regressed };
}

/** Whether the test's checks held. `fixed` differs from `pass` only in what the deviations file says. */
function held(status: Status): boolean {
  return status === 'pass' || status === 'fixed';
}

function kindOfChange(old: TestResult, now: TestResult): ChangeKind | undefined {
  if (held(old.status) !== held(now.status)) return held(old.status) ? 'regressions' : 'fixes';
  const how = howFailureChanged(old, now);
  // A failure that is no longer seen at all may hide any other.
  const lost =
    failuresOf(old).size > 0 && failuresOf(now).size === 0 && (now.status === 'error' || isUndecided(now.status));
  if (lost || how === 'moved') return 'regressions';
  return old.status !== now.status || how || `${old.adapted}` !== `${now.adapted}` ? 'changed' : undefined;
}

const conditions: [name: string, describe: (run: Run) => string][] = [
  ['SDKs', (run) => run.name],
  ['spec revisions', (run) => run.revisions.map(shortRevision).join(', ') || 'not recorded'],
  ['services', describeService],
  ['seeds', (run) => [...new Set(run.parts.map((part) => part.seed ?? 'not recorded'))].join(', ')],
  ['errata settings', (run) => (run.parts.some((part) => part.filters?.errata === false) ? 'off' : 'on')],
];

function warningsFor(before: Run, after: Run): string[] {
  const own = (side: string, run: Run): string[] =>
    findNotices(chooseColumns([run], []), [run])
      .filter((notice) => notice.level === 'warning')
      .map((notice) => `${side} results: ${notice.message}`);
  const differences = conditions
    .filter(([, describe]) => describe(before) !== describe(after))
    .map(([name, describe]) => `The ${name} differ: ${describe(before)} before, ${describe(after)} now.`);
  return [...own('Old', before), ...own('New', after), ...differences];
}
