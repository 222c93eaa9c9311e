import type { CaseResult, TestResult } from '../types.js';
import { printableLine } from '../../support/index.js';

/** What one line of a deviations file says about one test. */
export type Listing =
  | { id: string; kind: 'fail'; case?: string; check: string; occurrence: number; blocked?: true }
  | { id: string; kind: keyof typeof plainForms; case?: string };

export type FailListing = Extract<Listing, { kind: 'fail' }>;

const plainForms = {
  'spec-error': { words: 'is a spec error', pattern: /^is\s+a\s+spec[ -]error\b/, since: 1 },
  unsupported: { words: 'is unsupported', pattern: /^is\s+unsupported\b/, since: 1 },
  'needs-fixtures': { words: 'needs fixtures', pattern: /^needs\s+fixtures\b/, since: 2 },
  adapted: { words: 'is adapted', pattern: /^is\s+adapted\b/, since: 2 },
};

/** The form in which text is written and compared, so that no editor's treatment of white space matters. */
export function tidy(text: string): string {
  return printableLine(text).replace(/\s+/g, ' ').trim() || '(empty)';
}

/** Markdown that shows any text literally. */
export function codeSpan(text: string): string {
  const tidied = tidy(text);
  const fence = '`'.repeat((tidied.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0) + 1);
  return fence.length > 1 ? `${fence} ${tidied} ${fence}` : `${fence}${tidied}${fence}`;
}

export function formatListing(listing: Listing): string {
  return `${codeSpan(listing.id)} ${describeListing(listing)}`;
}

/** What follows the Test ID. */
export function describeListing(listing: Listing): string {
  const inCase = listing.case === undefined ? '' : `in case ${codeSpan(listing.case)} `;
  if (listing.kind !== 'fail') return inCase + plainForms[listing.kind].words;
  const occurrence = listing.occurrence > 1 ? ` (occurrence ${listing.occurrence})` : '';
  return `${inCase}${listing.blocked ? 'is blocked' : 'fails'} at ${codeSpan(listing.check)}${occurrence}`;
}

/** Whether a listing says what the test's verdict is, so that another verdict makes it untrue. */
export function statesVerdict({ kind }: Listing): boolean {
  return kind !== 'adapted' && kind !== 'needs-fixtures';
}

/** The listing at the start of `text`, and whatever a person wrote after it. */
export function parseListing(text: string, version: number): { listing: Listing; note: string } | undefined {
  let rest = text;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length).trimStart();
    return match;
  };
  const span = (): string | undefined => {
    const content = take(/^(`+)(?!`)(.*?[^`])\1(?!`)/)?.[2];
    return content && tidy(content);
  };

  const id = span();
  if (!id) return undefined;
  const name = take(/^in\s+case\b/) && span();
  if (name === undefined) return undefined;
  const subject = { id, ...(name && { case: name }) };
  for (const kind of Object.keys(plainForms) as (keyof typeof plainForms)[]) {
    const { pattern, since } = plainForms[kind];
    const allowed = name ? version > 1 && kind === 'unsupported' : version >= since;
    if (allowed && take(pattern)) return { listing: { ...subject, kind }, note: rest };
  }
  const blocked = version > 1 && take(/^is\s+blocked\s+at\b/);
  const check = (blocked || take(/^fails\s+at\b/)) && span();
  if (!check) return undefined;
  const occurrence = Number(take(/^\(occurrence\s+(\d+)\)/)?.[1] ?? 1);
  return { listing: { ...subject, kind: 'fail', check, occurrence, ...(blocked && { blocked: true }) }, note: rest };
}

/**
 * The listings that would record a verdict: one for each case that failed or, beside those, could not run.
 * None for `pass` or `error`.
 */
export function listingsOf(test: TestResult): Listing[] {
  const id = tidy(test.id);
  if (test.status === 'spec-error' || test.status === 'unsupported') return [{ id, kind: test.status }];
  if (test.status !== 'fail') return [];
  const at = ({ failure, reason = '' }: CaseResult | TestResult): Omit<FailListing, 'id'> => ({
    kind: 'fail',
    check: tidy(failure?.check ?? failure?.message ?? reason),
    occurrence: failure?.occurrence ?? 1,
  });
  const failing = test.cases?.filter(({ status }) => status === 'fail') ?? [];
  if (failing.length === 0) return [{ id, ...at(test) }];

  const seen = new Map<string, number>();
  const numbered = test.cases!.map((each) => {
    const name = tidy(each.name);
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return { ...each, name: seen.get(name) === 1 ? name : `${name} #${seen.get(name)}` };
  });
  return numbered.flatMap((each): Listing[] => {
    if (each.status === 'unsupported') return [{ id, case: each.name, kind: each.status }];
    return each.status === 'fail' ? [{ id, case: each.name, ...at(each) }] : [];
  });
}

/** Whether a failure is blocked is a matter of blame, and makes it no other failure. */
export function includesListing(listings: Listing[], wanted: Listing): boolean {
  const key = (listing: Listing): string => formatListing({ ...listing, blocked: undefined } as Listing);
  return listings.some((listing) => key(listing) === key(wanted));
}
