import { UsageError } from '../../support/index.js';
import { parseListing, type Listing } from './listing.js';

export const sections = [
  'UTS Spec Errors',
  'Failing Tests',
  'Adapted Tests',
  'Mock Infrastructure Limitations',
] as const;
export type Section = (typeof sections)[number];

const formatVersion = 1;
export const versionMarker = `<!-- uts-deviations: ${formatVersion} -->`;

/** A listing in its place. Here and below, lines count from 0 and `end` is exclusive. */
export interface ListedLine {
  listing: Listing;
  index: number;
  /** The indentation and the bullet. */
  prefix: string;
  note: string;
}

export interface Entry {
  title: string;
  start: number;
  end: number;
}

/** Where things are in a deviations file. It is read by line, so that an update leaves the other lines untouched. */
export interface Outline {
  hasMarker: boolean;
  sections: { name: Section; start: number; end: number }[];
  entries: Entry[];
  listed: ListedLine[];
}

const example = '- `rest/unit/RSC16/server-time-0` fails at `ASSERT result == 5`';
const testIdSpan = '`[^`\\s/]+/(?:unit|integration|proxy)/[^`\\s]+`';

export function parseDeviations(lines: string[], name: string): Outline {
  const refuse = (index: number, problem: string): UsageError =>
    new UsageError('BAD_DEVIATIONS', `${name}:${index + 1}: ${problem}`);
  const outline: Outline = { hasMarker: false, sections: [], entries: [], listed: [] };
  const firstListed = new Map<string, number>();
  let section: { end: number } | undefined;
  let entry: Entry | undefined;
  let inTestImpact = false;

  for (const [index, line] of proseLines(lines, refuse)) {
    if (/^(<{7}|>{7})( |$)/.test(line)) throw refuse(index, 'this is a merge conflict marker. Resolve the conflict.');
    const version = /^\s*<!--\s*uts-deviations:\s*(\S+?)\s*-->/.exec(line)?.[1];
    if (version !== undefined && version !== String(formatVersion)) {
      throw refuse(index, `the file is in format ${version}, and this uts reads ${formatVersion}. Upgrade uts.`);
    }
    outline.hasMarker ||= version !== undefined;

    const [, hashes, heading = ''] = /^ {0,3}(#{1,3})\s(.*)$/.exec(line) ?? [];
    if (hashes) {
      const title = heading.trim().replace(/\s#+$/, '').trim();
      if (entry) entry.end = index;
      entry = undefined;
      inTestImpact = false;
      if (hashes.length === 3) {
        outline.entries.push((entry = { title, start: index, end: lines.length }));
        continue;
      }
      if (section) section.end = index;
      const known = sections.find((each) => title.toLowerCase().replace(/\s+/g, ' ').startsWith(each.toLowerCase()));
      const opened = known && { name: known, start: index, end: lines.length };
      if (opened) outline.sections.push(opened);
      section = opened;
      continue;
    }

    const [, prefix = '', text = ''] = /^(\s*(?:(?:[-*+]|\d+[.)])\s+)?)(.*)$/.exec(line) ?? [];
    const [, field, afterField = text] = /^\*\*([^*]+)\*\*:?\s*(.*)$/.exec(text) ?? [];
    if (field) inTestImpact = /^test impact/i.test(field);
    const isItem = prefix.trim() !== '';
    const parsed = isItem ? parseListing(text) : undefined;
    if (!parsed) {
      const attempt = new RegExp(
        `^${testIdSpan}${inTestImpact && isItem && !field ? '' : '\\W*(in case|fail\\w* at)'}`,
      );
      if (attempt.test(afterField)) throw refuse(index, `list each test on one line of its own, like this: ${example}`);
      continue;
    }
    const { listing, note } = parsed;
    if (!section)
      throw refuse(index, `${listing.id} is listed outside the sections. Move it under "## Failing Tests".`);
    const key = JSON.stringify([listing.id, listing.kind === 'fail' ? (listing.case ?? '') : null]);
    const first = firstListed.get(key);
    if (first !== undefined) throw refuse(index, `${listing.id} is already listed on line ${first + 1}. Keep one.`);
    firstListed.set(key, index);
    outline.listed.push({ listing, index, prefix, note });
  }

  if (!outline.hasMarker && outline.sections.length === 0 && lines.some((line) => line.trim() !== '')) {
    const fix = 'To start one, name a new file and add --update-deviations.';
    throw new UsageError('BAD_DEVIATIONS', `${name} is not a deviations file: it has no "## Failing Tests". ${fix}`);
  }
  return outline;
}

/** The lines outside code fences and outside comments that span lines. */
function* proseLines(
  lines: string[],
  refuse: (index: number, problem: string) => UsageError,
): Generator<[number, string]> {
  let open: { index: number; what: string; closer: RegExp } | undefined;
  for (const [index, line] of lines.entries()) {
    if (open) {
      if (open.closer.test(line)) open = undefined;
      continue;
    }
    const fence = /^\s*(?:[-*+]\s+)?(`{3,}(?!.*`)|~{3,})/.exec(line)?.[1];
    if (fence) open = { index, what: 'code fence', closer: new RegExp(`^\\s*${fence}+\\s*$`) };
    else if (/^\s*<!--(?!.*-->)/.test(line)) open = { index, what: 'comment', closer: /-->/ };
    else yield [index, line];
  }
  if (open) throw refuse(open.index, `this ${open.what} is never closed, so it would hide the rest of the file.`);
}
