import type { CaseResult, TestResult } from '../types.js';
import { printableLine } from '../../support/index.js';

/** What one line of a deviations file says about one test. */
export type Listing =
  | { id: string; kind: 'fail'; case?: string; check: string; occurrence: number }
  | { id: string; kind: 'spec-error' | 'unsupported' };

export type FailListing = Extract<Listing, { kind: 'fail' }>;

const wording = { 'spec-error': 'is a spec error', unsupported: 'is unsupported' } as const;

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
  if (listing.kind !== 'fail') return `${codeSpan(listing.id)} ${wording[listing.kind]}`;
  return `${codeSpan(listing.id)} ${describeCheck(listing)}`;
}

export function describeCheck(listing: FailListing): string {
  const inCase = listing.case === undefined ? '' : `in case ${codeSpan(listing.case)} `;
  const occurrence = listing.occurrence > 1 ? ` (occurrence ${listing.occurrence})` : '';
  return `${inCase}fails at ${codeSpan(listing.check)}${occurrence}`;
}

/** The listing at the start of `text`, and whatever a person wrote after it. */
export function parseListing(text: string): { listing: Listing; note: string } | undefined {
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
  const kind = take(/^is\s+a\s+spec[ -]error\b/) ? 'spec-error' : take(/^is\s+unsupported\b/) ? 'unsupported' : 'fail';
  if (kind !== 'fail') return { listing: { id, kind }, note: rest };
  const name = take(/^in\s+case\b/) && span();
  const check = take(/^fails\s+at\b/) && span();
  if (!check || name === undefined) return undefined;
  const occurrence = Number(take(/^\(occurrence\s+(\d+)\)/)?.[1] ?? 1);
  return { listing: { id, kind, ...(name && { case: name }), check, occurrence }, note: rest };
}

/** The listings that would record a verdict: one for each failing case. None for `pass` or `error`. */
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
  return numbered.filter(({ status }) => status === 'fail').map((each) => ({ id, case: each.name, ...at(each) }));
}

export function includesListing(listings: Listing[], wanted: Listing): boolean {
  return listings.some((listing) => formatListing(listing) === formatListing(wanted));
}
