import { basename, dirname, relative } from 'node:path';
import { isUndecided } from '../fails-run.js';
import { lackedFixture } from '../missing-fixture.js';
import { clausesOverlap } from '../overlapping-clauses.js';
import type { TestResult } from '../types.js';
import { describeListing, includesListing, listingsOf, statesVerdict, tidy, type Listing } from './listing.js';
import type { DeviationsFile, Placed } from './read-deviations.js';

/** A verdict in the light of the deviations file. A listing never makes a pass, and never hides another failure. */
export function judge(
  given: TestResult,
  file: DeviationsFile | undefined,
  { runDeviations }: { runDeviations: boolean },
): TestResult {
  if (!file || given.status === 'error') return given;
  const all = file.tests.get(tidy(given.id)) ?? [];
  const place = ({ line, path }: Placed): string =>
    `${path ? relative(dirname(file.path), path) : basename(file.path)}:${line}`;
  const { staleWorkarounds, ...rest } = given;
  let test: TestResult = rest;

  const stale = all.filter(({ workaround }) => workaround && staleWorkarounds?.includes(workaround.name));
  if (stale.length > 0) test.staleWorkarounds = stale.map(({ workaround }) => workaround!.name);
  const unwanted = stale[0] && `${place(stale[0])} gives it the workaround "${stale[0].entry}", which does not apply.`;
  const listed = all.filter(({ listing }) => statesVerdict(listing));
  if (test.status === 'pass') {
    const problem = listed[0] ? `${place(listed[0])} lists it.` : unwanted;
    return problem ? { ...test, status: 'fixed', reason: `It passes, but ${problem} ${remedy}` } : test;
  }
  if (unwanted) test = warned(test, `${unwanted} ${remedy}`);
  if (isUndecided(test.status)) {
    const accepted = listsUndecided(file, test);
    if (accepted) delete test.unlisted;
    else if (file.version > 1) test.unlisted = true;
    if (accepted && lackedFixture(test)) return test;
  }
  if (!listed[0]) return test;

  const listings = listed.map(({ listing }) => listing);
  const found = listingsOf(test).filter((each) => file.version > 1 || each.kind === 'fail' || each.case === undefined);
  const unlisted = found.filter((listing) => !includesListing(listings, listing));
  const gone = listings.filter((listing) => !includesListing(found, listing));
  if (unlisted.length > 0) {
    const was = gone.length > 0 ? `says that it ${phrase(gone)}, but` : 'lists other cases, but not that';
    return warned(test, `${place(listed[0])} ${was} it ${phrase(unlisted)}.`);
  }
  if (gone.length > 0) test = warned(test, `${place(listed[0])} says that it ${phrase(gone)}, which is no longer so.`);
  const broke = test.cases?.some(({ status }) => status === 'error');
  if (test.status !== 'fail' || broke || unwanted) return test;

  const failures = listed.filter(({ listing }) => listing.kind === 'fail' && includesListing(found, listing));
  test = blamed(test, failures, place);
  if (runDeviations) return test;
  const theSpecs = file.version > 1 && blamesSpec(failures);
  const status = theSpecs ? 'spec-error' : 'deviation';
  const cases = test.cases?.map((each) => (each.status === 'fail' ? ({ ...each, status } as const) : each));
  return {
    ...test,
    status,
    ...(theSpecs && { blockedBy: undefined }),
    ...(failures[0]?.entry && { deviation: failures[0].entry }),
    ...(cases && { cases }),
  };
}

const remedy = 'Remove it there, or run with --update-deviations.';

/** Whether the file says that this `spec-error` or `unsupported` test is just that. */
export function listsUndecided(file: DeviationsFile | undefined, test: TestResult): boolean {
  return (file?.tests.get(tidy(test.id)) ?? []).some(
    ({ listing }) =>
      listing.case === undefined &&
      (listing.kind === test.status || (listing.kind === 'needs-fixtures' && lackedFixture(test))),
  );
}

function blamesSpec(failures: Placed[]): boolean {
  return failures.length > 0 && failures.every(({ section }) => section === 'UTS Spec Errors');
}

/** A listed failure, with the cause that the file gives it where the runner knows of none in the SDK. */
function blamed(test: TestResult, failures: Placed[], place: (placed: Placed) => string): TestResult {
  const [first] = failures;
  if (blamesSpec(failures)) return { ...test, blockedBy: { cause: first!.entry ?? first!.section, specPoints: [] } };
  if (test.blockedBy?.specPoints.length) return test;
  // The file knows this failure as the SDK's, so it does not follow from a stale erratum.
  const own = { ...test, blockedBy: undefined };
  if (!first?.blocker || !failures.every(({ blocker }) => blocker)) return own;
  const ownClause = failures.find(({ blocker }) => clausesOverlap(blocker!.specPoints, test.specPoints));
  if (!ownClause) return { ...test, blockedBy: first.blocker };
  return warned(
    own,
    `${place(ownClause)} says that it is blocked, but it tests that entry's spec point. Write "fails at".`,
  );
}

function warned(test: TestResult, message: string): TestResult {
  const warning = { rule: 'stale-deviation', message, file: test.file, line: test.line };
  return { ...test, warnings: [...(test.warnings ?? []), warning] };
}

function phrase(listings: Listing[]): string {
  return listings.map(describeListing).join(' and ');
}
