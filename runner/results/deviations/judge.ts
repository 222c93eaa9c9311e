import { basename } from 'node:path';
import type { TestResult } from '../types.js';
import { describeCheck, formatListing, includesListing, listingsOf, tidy, type Listing } from './listing.js';
import type { DeviationsFile } from './read-deviations.js';

/** A verdict in the light of the deviations file. Only `fail` can become `deviation`, and only `pass` `fixed`. */
export function judge(
  test: TestResult,
  file: DeviationsFile | undefined,
  { runDeviations }: { runDeviations: boolean },
): TestResult {
  const listed = file?.tests.get(tidy(test.id));
  if (!file || !listed || test.status === 'error') return test;
  const place = `${basename(file.path)}:${listed.line}`;
  if (test.status === 'pass') {
    const reason = `It passes, but ${place} lists it. Remove it there, or run with --update-deviations.`;
    return { ...test, status: 'fixed', reason };
  }

  const warn = (message: string): Pick<TestResult, 'warnings'> => ({
    warnings: [...(test.warnings ?? []), { rule: 'stale-deviation', message, file: test.file, line: test.line }],
  });
  const found = listingsOf(test);
  const unlisted = found.filter((listing) => !includesListing(listed.listings, listing));
  const gone = listed.listings.filter((listing) => !includesListing(found, listing));
  if (unlisted.length > 0) {
    const was = gone.length > 0 ? `says that it ${all(gone)}, but` : 'lists other cases, but not that';
    return { ...test, ...warn(`${place} ${was} it ${all(unlisted)}.`) };
  }

  const stale = gone.length > 0 && warn(`${place} says that it ${all(gone)}, which is no longer so.`);
  const broke = test.cases?.some(({ status }) => status === 'error');
  if (test.status !== 'fail' || broke || runDeviations) return { ...test, ...stale };
  const cases = test.cases?.map((each) => (each.status === 'fail' ? { ...each, status: 'deviation' as const } : each));
  return {
    ...test,
    status: 'deviation',
    ...(listed.entry && { deviation: listed.entry }),
    ...(cases && { cases }),
    ...stale,
  };
}

function all(listings: Listing[]): string {
  const phrase = (listing: Listing): string =>
    listing.kind === 'fail' ? describeCheck(listing) : formatListing(listing).replace(/^.*` /, '');
  return listings.map(phrase).join(' and ');
}
