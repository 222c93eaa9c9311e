import { UsageError } from '../../support/index.js';
import { parseListing, type Listing } from './listing.js';

export const sections = [
  'UTS Spec Errors',
  'Failing Tests',
  'Adapted Tests',
  'Mock Infrastructure Limitations',
] as const;
export type Section = (typeof sections)[number];

export const formatVersion = 2;
export const versionMarker = `<!-- uts-deviations: ${formatVersion} -->`;
export const markerPattern = /<!--\s*uts-deviations:\s*(\S+?)\s*-->/;
/** Ends a listing's line, and is what a renamed test is known by. */
export const fingerprintPattern = /\s?<!--\s*test\s+(\w*\.\w*\.\S*)\s*-->/;

/** A listing in its place. Here and below, lines count from 0 and `end` is exclusive. */
export interface ListedLine {
  listing: Listing;
  index: number;
  /** The indentation and the bullet. */
  prefix: string;
  note: string;
  fingerprint: string | undefined;
  section: Section;
  entry: Entry | undefined;
}

export interface Entry {
  title: string;
  start: number;
  end: number;
  /** Each `**Name:** text`, with its name in lower case. */
  fields: { name: string; text: string; index: number }[];
}

/** Where things are in a deviations file. It is read by line, so that an update leaves the other lines untouched. */
export interface Outline {
  version: number;
  /** The line that gives the version. */
  marker: number | undefined;
  sections: { name: Section; start: number; end: number }[];
  entries: Entry[];
  listed: ListedLine[];
}

const example = '- `rest/unit/RSC16/server-time-0` fails at `ASSERT result == 5`';
const testIdSpan = '`[^`\\s/]+/(?:unit|integration|proxy)/[^`\\s]+`';

export function parseDeviations(lines: string[], name: string): Outline {
  const refuse = (index: number, problem: string): UsageError =>
    new UsageError('BAD_DEVIATIONS', `${name}:${index + 1}: ${problem}`);
  const prose = [...proseLines(lines, refuse)];
  const outline: Outline = { ...versionOf(prose, refuse), sections: [], entries: [], listed: [] };
  const firstListed = new Map<string, number>();
  let section: Outline['sections'][number] | undefined;
  let entry: Entry | undefined;
  let inTestImpact = false;

  for (const [index, line] of prose) {
    if (/^(<{7}|>{7})( |$)/.test(line)) throw refuse(index, 'this is a merge conflict marker. Resolve the conflict.');

    const [, hashes, heading = ''] = /^ {0,3}(#{1,3})\s(.*)$/.exec(line) ?? [];
    if (hashes) {
      const title = heading.trim().replace(/\s#+$/, '').trim();
      if (entry) entry.end = index;
      entry = undefined;
      inTestImpact = false;
      if (hashes.length === 3) {
        outline.entries.push((entry = { title, start: index, end: lines.length, fields: [] }));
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
    if (field) entry?.fields.push({ name: field.replace(/\W+$/, '').toLowerCase(), text: afterField.trim(), index });
    const isItem = prefix.trim() !== '';
    const parsed = isItem ? parseListing(text.replace(fingerprintPattern, ''), outline.version) : undefined;
    if (!parsed) {
      const verbs = `in case|fail\\w* at${outline.version > 1 ? '|(is )?blocked at' : ''}`;
      const attempt = new RegExp(`^${testIdSpan}${inTestImpact && isItem && !field ? '' : `\\W*(${verbs})`}`);
      if (outline.version === 1 && isItem && inTestImpact && parseListing(text, formatVersion)) {
        throw refuse(
          index,
          `this listing needs format ${formatVersion}. Run with --update-deviations before you add it.`,
        );
      }
      if (attempt.test(afterField)) throw refuse(index, `list each test on one line of its own, like this: ${example}`);
      continue;
    }
    const { listing, note } = parsed;
    if (!section)
      throw refuse(index, `${listing.id} is listed outside the sections. Move it under "## Failing Tests".`);
    const key = JSON.stringify([listing.id, slotOf(listing, entry)]);
    const first = firstListed.get(key);
    if (first !== undefined) throw refuse(index, `${listing.id} is already listed on line ${first + 1}. Keep one.`);
    firstListed.set(key, index);
    const fingerprint = fingerprintPattern.exec(text)?.[1];
    outline.listed.push({ listing, index, prefix, note, fingerprint, section: section.name, entry });
  }

  if (outline.marker === undefined && outline.sections.length === 0 && lines.some((line) => line.trim() !== '')) {
    const fix = 'To start one, name a new file and add --update-deviations.';
    throw new UsageError('BAD_DEVIATIONS', `${name} is not a deviations file: it has no "## Failing Tests". ${fix}`);
  }
  return outline;
}

/** A test has at most one listing in each slot. */
function slotOf(listing: Listing, entry: Entry | undefined): unknown {
  if (listing.kind === 'adapted') return [listing.kind, entry?.start];
  if (listing.kind === 'needs-fixtures') return [listing.kind];
  return listing.case ?? (listing.kind === 'fail' ? '' : null);
}

/** A file that does not say is in format 1. */
function versionOf(
  prose: [number, string][],
  refuse: (index: number, problem: string) => UsageError,
): Pick<Outline, 'version' | 'marker'> {
  let found: Pick<Outline, 'version' | 'marker'> | undefined;
  for (const [index, line] of prose) {
    const match = markerPattern.exec(line.trimStart());
    if (match?.index !== 0) continue;
    const version = Number(match[1]);
    if (!['1', '2'].includes(match[1]!)) {
      throw refuse(index, `the file is in format ${match[1]}, and this uts reads 1 and ${formatVersion}. Upgrade uts.`);
    }
    if (found && found.version !== version)
      throw refuse(index, `line ${found.marker! + 1} gives another format. Keep one.`);
    found ??= { version, marker: index };
  }
  return found ?? { version: 1, marker: undefined };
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
