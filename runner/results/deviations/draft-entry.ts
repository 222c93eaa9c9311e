import { createHash } from 'node:crypto';
import type { TestResult } from '../types.js';
import { mainFailure } from './likely-cause.js';
import { codeSpan, formatListing, tidy, type Listing } from './listing.js';

export interface NewListings {
  test: TestResult;
  listings: Listing[];
}

const untriaged = '_Not triaged yet._';
const sealLine = /^\s*<!-- draft (\w+) -->\s*$/;

/** The lines of an entry for tests that share a likely cause. */
export function draftEntry(group: NewListings[], command: (id: string) => string): string[] {
  const { test } = group[0]!;
  const failure = mainFailure(test);
  const symptom = test.blockedBy?.cause ?? failure?.message ?? test.reason ?? test.status;
  const named = group.flatMap((each) => each.test.blockedBy?.specPoints ?? each.test.specPoints.slice(0, 1));
  const points = [...new Set(named)].map(plain);
  const values =
    failure?.expected !== undefined && failure.actual !== undefined
      ? ` (expected ${brief(failure.expected, 100)}, got ${brief(failure.actual, 100)})`
      : '';
  const observed = `${brief(symptom, 300)}${values}`;
  const failed = test.status === 'fail';
  const label = `${points.slice(0, 3).join(', ')}${points.length > 3 ? ' and others' : ''}`;
  const prose = [
    `### ${label && `${label}: `}${brief(symptom, 80)}`,
    '',
    `- **Spec point:** ${points.join(', ') || 'none named'}`,
    `- **What the spec says:** ${untriaged}`,
    `- **What the SDK does:** ${failed ? observed : 'Not observed.'}`,
    `- **Root cause:** ${failed ? untriaged : observed}`,
    `- **Reproduce:** ${codeSpan(command(test.id))}`,
    '- **Test impact:**',
  ];
  const listed = group.flatMap(({ listings }) => listings.map((listing) => `  - ${formatListing(listing)}`));
  return [...prose, ...listed, '', `<!-- draft ${digest(prose)} -->`];
}

/** Whether an entry's lines, less its listings, hold only the words that `draftEntry` wrote. */
export function isUntouchedDraft(lines: string[]): boolean {
  const seal = lines.map((line) => sealLine.exec(line)?.[1]).find(Boolean);
  return seal === digest(lines.filter((line) => !sealLine.test(line)));
}

/** Blind to layout, which a formatter may change, and to the test that the command names, which an update may. */
function digest(lines: string[]): string {
  const words = lines
    .map((line) => line.replace(/ --grep \S+/, ''))
    .join('')
    .replace(/[\s*_+\\-]/g, '');
  return createHash('sha256').update(words).digest('hex').slice(0, 8);
}

function brief(text: string, limit: number): string {
  const characters = [...tidy(text)];
  return codeSpan(characters.length > limit ? `${characters.slice(0, limit).join('')}…` : text);
}

function plain(text: string): string {
  return /^[\w.-]+$/.test(text) ? text : codeSpan(text);
}
