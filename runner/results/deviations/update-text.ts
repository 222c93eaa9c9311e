import { lackedFixture } from '../missing-fixture.js';
import type { TestResult } from '../types.js';
import { draftEntry, isUntouchedDraft, type NewListings } from './draft-entry.js';
import { likelyCause } from './likely-cause.js';
import { codeSpan, formatListing, includesListing, type Listing, listingsOf, statesVerdict, tidy } from './listing.js';
import {
  fingerprintPattern,
  formatVersion,
  type ListedLine,
  markerPattern,
  parseDeviations,
  type Section,
  sections,
  versionMarker,
} from './parse-deviations.js';

export interface Reproduction {
  command(id: string): string;
  /** What follows `--grep` in that command. */
  pattern(id: string): string;
}

/** What is known of the listed tests from the specs. */
export interface Identities {
  /** As `Baseline.renames`. */
  renames: Map<string, string | undefined>;
  /** By Test ID. */
  fingerprints: Map<string, string | undefined>;
}

export interface Update {
  text: string;
  added: number;
  removed: number;
  renamed: number;
  migrated: boolean;
  /** The titles of entries that lost their last test, and stay because people wrote in them. */
  emptied: string[];
}

const blankFile = ['# Deviations', '', versionMarker, ...sections.flatMap((name) => ['', `## ${name}`])];

function sectionFor({ status, blockedBy }: TestResult): Section {
  if (status === 'unsupported') return 'Mock Infrastructure Limitations';
  return status === 'spec-error' || blockedBy?.specPoints.length === 0 ? 'UTS Spec Errors' : 'Failing Tests';
}

/**
 * A deviations file brought into line with verdicts that have not been judged. An `error` says nothing either way, and
 * a test that lacked its fixture says only that it needs one.
 */
export function updateText(
  text: string,
  name: string,
  tests: TestResult[],
  reproduction: Reproduction,
  { renames, fingerprints }: Identities = { renames: new Map(), fingerprints: new Map() },
): Update {
  const verdicts = new Map<string, TestResult>();
  for (const test of tests) if (!verdicts.has(tidy(test.id))) verdicts.set(tidy(test.id), test);
  for (const [id, test] of verdicts) if (test.status === 'error') verdicts.delete(id);

  const before = text.trim() === '' ? [...blankFile, ''] : text.split('\n');
  const migrated = migrate(before, name);
  const renamed = rename(before, name, renames, reproduction);
  const { lines, removed, emptied } = removeStale(before, name, verdicts, reproduction);
  const added = addNew(lines, name, verdicts, reproduction);
  for (const { listing, index, fingerprint } of parseDeviations(lines, name).listed) {
    const now = fingerprints.get(listing.id);
    if (now && now !== fingerprint)
      lines[index] = lines[index]!.replace(fingerprintPattern, '').replace(/(?=\s*$)/, ` <!-- test ${now} -->`);
  }
  return { text: lines.join('\n'), added, removed, renamed, migrated, emptied };
}

/** Every listing of format 1 is one of format 2, so the marker is all that changes. */
function migrate(lines: string[], name: string): boolean {
  const { version, marker } = parseDeviations(lines, name);
  if (version === formatVersion) return false;
  // After the title, since front matter has to stay first.
  if (marker === undefined) lines.splice(lines.findIndex((line) => /^#{1,2} /.test(line)) + 1, 0, '', versionMarker);
  else
    for (const [index, line] of lines.entries())
      if (/^\s*<!--/.test(line)) lines[index] = line.replace(markerPattern, versionMarker);
  return true;
}

/** Changes each listing's Test ID where it stands, and in its entry's command. */
function rename(lines: string[], name: string, renames: Identities['renames'], { pattern }: Reproduction): number {
  const { listed, entries } = parseDeviations(lines, name);
  const moved = listed.filter(({ listing }) => renames.has(listing.id));
  for (const entry of entries) {
    const ids = moved.filter((line) => line.entry === entry).map(({ listing }) => listing.id);
    for (const { index } of entry.fields.filter((field) => field.name.startsWith('reproduce'))) {
      lines[index] = lines[index]!.replace(/(?<= --grep )[^\s`]+/, (given) => {
        const id = ids.find((each) => `/${each}`.endsWith(`/${given.replace(/['\\^$]/g, '')}`));
        return id && renames.get(id) ? pattern(renames.get(id)!) : given;
      });
    }
  }
  for (const line of moved.toReversed()) {
    const id = renames.get(line.listing.id);
    const now = id ? lines[line.index]!.replace(/(`+).*?\1/, () => codeSpan(id)) : leftBehind(line, lines);
    lines.splice(line.index, 1, ...(now === undefined ? [] : [now]));
  }
  return new Set(moved.flatMap(({ listing }) => renames.get(listing.id) ?? [])).size;
}

function addNew(lines: string[], name: string, verdicts: Map<string, TestResult>, { command }: Reproduction): number {
  const { listed } = parseDeviations(lines, name);
  const groups = new Map<string, NewListings[]>();
  const beside: { sibling: ListedLine; listings: Listing[] }[] = [];
  for (const [id, test] of verdicts) {
    const own = listed.filter(({ listing }) => listing.id === id);
    const known = own.map(({ listing }) => listing);
    const wanted: Listing[] = lackedFixture(test) ? [{ id, kind: 'needs-fixtures' }] : listingsOf(test);
    const listings = wanted.filter((listing) => !includesListing(known, listing));
    if (listings.length === 0) continue;
    const sibling = own.findLast(({ listing }) => listing.kind === 'fail');
    if (sibling && listings.every(({ kind }) => kind === 'unsupported')) beside.push({ sibling, listings });
    else {
      const cause = `${test.status} ${likelyCause(test)}`;
      groups.set(cause, [...(groups.get(cause) ?? []), { test, listings }]);
    }
  }
  // Before the known listing, since a note may follow it.
  for (const { sibling, listings } of beside.sort((a, b) => b.sibling.index - a.sibling.index)) {
    lines.splice(sibling.index, 0, ...listings.map((listing) => sibling.prefix + formatListing(listing)));
  }
  for (const section of sections) {
    const entries = [...groups.values()]
      .filter((group) => sectionFor(group[0]!.test) === section)
      .flatMap((group) => ['', ...draftEntry(group, command)]);
    if (entries.length > 0) append(lines, name, section, entries);
  }
  return [...groups.values()].flat().length + beside.length;
}

function removeStale(
  before: string[],
  name: string,
  verdicts: Map<string, TestResult>,
  { pattern }: Reproduction,
): Pick<Update, 'removed' | 'emptied'> & { lines: string[] } {
  const { listed, entries } = parseDeviations(before, name);
  const stale = listed.filter(({ listing, entry }) => {
    const test = verdicts.get(listing.id);
    if (!test || lackedFixture(test)) return false;
    if (listing.kind === 'adapted') return test.staleWorkarounds?.includes(entry?.title ?? '');
    return statesVerdict(listing) && !includesListing(listingsOf(test), listing);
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
