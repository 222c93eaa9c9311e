import { lackedFixture } from '../missing-fixture.js';
import type { TestResult } from '../types.js';
import { draftEntry, isUntouchedDraft, type NewListings } from './draft-entry.js';
import { likelyCause } from './likely-cause.js';
import { codeSpan, includesListing, listingsOf, tidy } from './listing.js';
import { parseDeviations, sections, versionMarker, type ListedLine, type Section } from './parse-deviations.js';

export interface Reproduction {
  command(id: string): string;
  /** What follows `--grep` in that command. */
  pattern(id: string): string;
}

export interface Update {
  text: string;
  added: number;
  removed: number;
  /** The titles of entries that lost their last test, and stay because people wrote in them. */
  emptied: string[];
}

const blankFile = ['# Deviations', '', versionMarker, ...sections.flatMap((name) => ['', `## ${name}`])];

const sectionFor: Partial<Record<TestResult['status'], Section>> = {
  fail: 'Failing Tests',
  'spec-error': 'UTS Spec Errors',
  unsupported: 'Mock Infrastructure Limitations',
};

/**
 * A deviations file brought into line with verdicts that have not been judged. An `error` says nothing either way, and
 * nor does a test that lacked its fixture.
 */
export function updateText(text: string, name: string, tests: TestResult[], reproduction: Reproduction): Update {
  const verdicts = new Map<string, TestResult>();
  for (const test of tests) if (!verdicts.has(tidy(test.id))) verdicts.set(tidy(test.id), test);
  for (const [id, test] of verdicts) if (test.status === 'error' || lackedFixture(test)) verdicts.delete(id);

  const before = text.trim() === '' ? [...blankFile, ''] : text.split('\n');
  const { lines, removed, emptied } = removeStale(before, name, verdicts, reproduction);

  const listed = parseDeviations(lines, name).listed.map(({ listing }) => listing);
  const groups = new Map<string, NewListings[]>();
  for (const [id, test] of verdicts) {
    const known = listed.filter((listing) => listing.id === id);
    const listings = listingsOf(test).filter((listing) => !includesListing(known, listing));
    if (listings.length === 0) continue;
    const cause = `${test.status} ${likelyCause(test)}`;
    groups.set(cause, [...(groups.get(cause) ?? []), { test, listings }]);
  }
  for (const section of sections) {
    const entries = [...groups.values()]
      .filter((group) => sectionFor[group[0]!.test.status] === section)
      .flatMap((group) => ['', ...draftEntry(group, reproduction.command)]);
    if (entries.length > 0) append(lines, name, section, entries);
  }
  if (!parseDeviations(lines, name).hasMarker) addMarker(lines);
  return { text: lines.join('\n'), added: [...groups.values()].flat().length, removed, emptied };
}

function removeStale(
  before: string[],
  name: string,
  verdicts: Map<string, TestResult>,
  { pattern }: Reproduction,
): Pick<Update, 'removed' | 'emptied'> & { lines: string[] } {
  const { listed, entries } = parseDeviations(before, name);
  const stale = listed.filter(({ listing }) => {
    const test = verdicts.get(listing.id);
    return test && !includesListing(listingsOf(test), listing);
  });
  const lines: (string | undefined)[] = [...before];
  for (const line of stale) lines[line.index] = leftBehind(line, before);

  const emptied: string[] = [];
  for (const { title, start, end } of entries) {
    const own = listed.filter(({ index }) => start < index && index < end);
    const lost = own.filter((line) => stale.includes(line));
    const kept = own.filter((line) => !stale.includes(line));
    if (lost.length === 0) continue;
    if (kept[0]) {
      // The entry's command must name a test that still fails.
      const gone = lost.filter(({ listing }) => kept.every((line) => line.listing.id !== listing.id));
      const to = ` --grep ${pattern(kept[0].listing.id)} `;
      for (let index = start; index < end; index++) {
        if (!lines[index]?.includes('**Reproduce')) continue;
        for (const { listing } of gone)
          lines[index] = lines[index]!.replace(` --grep ${pattern(listing.id)} `, () => to);
      }
    } else if (isUntouchedDraft(lines.slice(start, end).filter((line) => line !== undefined))) {
      lines.fill(undefined, start, end);
    } else {
      const last = lost.at(-1)!;
      lines[last.index] ??= `${last.prefix}No test is listed here any more.`;
      emptied.push(title);
    }
  }
  const removed = new Set(stale.map(({ listing }) => listing.id)).size;
  return { lines: lines.filter((line) => line !== undefined), removed, emptied };
}

/** A listing goes, but a person's note beside it or beneath it stays, with the name of its test. */
function leftBehind({ listing, index, prefix, note }: ListedLine, lines: string[]): string | undefined {
  const next = lines[index + 1] ?? '';
  const continues = next.search(/\S/) > prefix.search(/\S/) && !/^\s*(?:[-*+]|\d+[.)])\s+`/.test(next);
  if (!continues && /^[.,;]?\s*$/.test(note)) return undefined;
  const gap = /^[.,;:]|^$/.test(note) ? '' : ' ';
  return `${prefix}No longer listed, ${codeSpan(listing.id.split('/').at(-1)!)}${gap}${note}`;
}

function append(lines: string[], name: string, section: Section, entries: string[]): void {
  const found = parseDeviations(lines, name).sections.find((each) => each.name === section);
  let end = found?.end ?? lines.length;
  while (end > 0 && lines[end - 1]!.trim() === '') end--;
  const gap = lines[end]?.trim() === '' ? [] : [''];
  const rest = lines.splice(end);
  for (const line of [...(found ? [] : ['', `## ${section}`]), ...entries, ...gap, ...rest]) lines.push(line);
}

/** After the title, since front matter has to stay first. */
function addMarker(lines: string[]): void {
  const title = lines.findIndex((line) => /^#{1,2} /.test(line));
  lines.splice(title + 1, 0, '', versionMarker);
}
