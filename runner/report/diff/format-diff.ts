import colours from 'picocolors';
import { printableLine } from '../../support/index.js';
import { isWhole } from '../model/runs.js';
import type { Run } from '../model/types.js';
import { shortReason } from '../text/failure-text.js';
import { markdownCode, markdownDocument, markdownTable, markdownText } from '../text/markdown.js';
import { shorten } from '../text/words.js';
import { changeKinds, type Change, type ChangeKind, type Diff } from './compare-runs.js';
import { howFailureChanged } from './failures.js';

const headings: Record<ChangeKind, { title: string; paint(text: string): string }> = {
  regressions: { title: 'Regressions', paint: colours.red },
  unfinished: { title: 'Not reached by the new run', paint: colours.red },
  fixes: { title: 'Fixes', paint: colours.green },
  changed: { title: 'Other changes', paint: colours.yellow },
  added: { title: 'Added tests', paint: colours.cyan },
  removed: { title: 'Removed tests', paint: colours.cyan },
};

const failureChanges = { moved: 'now at another check', fewer: 'now in fewer cases', value: 'now with another value' };

export function diffText(diff: Diff): string {
  const blocks = groupsOf(diff).map(([kind, changes]) => [
    headings[kind].paint(colours.bold(`${headings[kind].title} (${changes.length})`)),
    ...changes.flatMap((change) => {
      const why = whyOf(change);
      const detail = why ? [colours.dim(`    ${printableLine(`${placeOf(change)}  ${why}`)}`)] : [];
      return [`  ${printableLine(`${change.id}  ${moveOf(change)}`)}`, ...detail];
    }),
  ]);
  const head = [
    printableLine(`Old: ${describeRun(diff.old)}`),
    printableLine(`New: ${describeRun(diff.new)}`),
    ...diff.warnings.map((warning) => colours.yellow(printableLine(`warning: ${warning}`))),
  ];
  return `${[head, ...blocks, [tally(diff)]].map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** @param most How many changes of each kind to list. */
export function diffMarkdown(diff: Diff, most = Infinity): string {
  const row = (change: Change): string[] => [
    markdownCode(change.id),
    moveOf(change),
    markdownCode(placeOf(change)),
    markdownText(whyOf(change)),
  ];
  return markdownDocument([
    '## Changes in the UTS results',
    `- Old: ${markdownText(describeRun(diff.old))}\n- New: ${markdownText(describeRun(diff.new))}`,
    ...diff.warnings.map((warning) => `> **Warning:** ${markdownText(warning)}`),
    tally(diff),
    ...groupsOf(diff).flatMap(([kind, changes]) => [
      `### ${headings[kind].title} (${changes.length})`,
      markdownTable(['Test', 'Status', 'Where', 'Reason'], changes.slice(0, most).map(row)),
      changes.length > most && `And ${changes.length - most} more.`,
    ]),
  ]);
}

export function diffJson({ old, new: now, changes, warnings, regressed }: Diff): string {
  const side = (run: Run): object => ({
    sdk: { name: run.name, version: run.version },
    complete: isWhole(run),
    counts: run.counts,
  });
  const entry = (change: Change): object => ({
    id: change.id,
    old: change.old?.status ?? null,
    new: change.new?.status ?? null,
    ...locationOf(change),
    reason: change.new?.reason,
    failure: change.old && change.new && howFailureChanged(change.old, change.new),
  });
  const lists = Object.fromEntries(changeKinds.map((kind) => [kind, changes[kind].map(entry)]));
  return `${JSON.stringify({ schemaVersion: 1, regressed, old: side(old), new: side(now), warnings, ...lists }, null, 2)}\n`;
}

function groupsOf({ changes }: Diff): [ChangeKind, Change[]][] {
  return changeKinds.flatMap((kind) => (changes[kind].length > 0 ? [[kind, changes[kind]]] : []));
}

function tally(diff: Diff): string {
  if (groupsOf(diff).length === 0) return 'No test changed.';
  const { regressions, fixes, changed, added, removed, unfinished } = diff.changes;
  const figures = [
    `${regressions.length} ${regressions.length === 1 ? 'regression' : 'regressions'}`,
    `${fixes.length} ${fixes.length === 1 ? 'fix' : 'fixes'}`,
    `${changed.length} changed`,
    `${added.length} added`,
    `${removed.length} removed`,
    ...(unfinished.length > 0 ? [`${unfinished.length} not reached`] : []),
  ];
  return `${figures.join(', ')}.`;
}

function describeRun({ name, version, standings: { pass, adapted }, outcomes }: Run): string {
  return `${name} ${version}, ${pass} of ${outcomes.size} pass${adapted > 0 ? `, and ${adapted} adapted` : ''}`;
}

function moveOf({ old, new: now }: Change): string {
  if (!old || !now) return now ? now.status : `was ${old?.status}`;
  const how = howFailureChanged(old, now);
  const adapted = `${old.adapted}` !== `${now.adapted}` && `now with ${now.adapted?.join(', ') ?? 'no workaround'}`;
  const status = old.status === now.status ? now.status : `${old.status} → ${now.status}`;
  return [status, how && failureChanges[how], adapted].filter(Boolean).join(', ');
}

function locationOf(change: Change): { file: string; line: number } {
  const test = (change.new ?? change.old)!;
  const { file, line } = change.new?.failure ?? test;
  return { file, line };
}

function placeOf(change: Change): string {
  const { file, line } = locationOf(change);
  return `${file}:${line}`;
}

function whyOf(change: Change): string {
  const [was, now] = [change.old, change.new].map((test) => (test ? shorten(shortReason(test), 300) : ''));
  return was && now && was !== now ? `${now} (was: ${was})` : now!;
}
