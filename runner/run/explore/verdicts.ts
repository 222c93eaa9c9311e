import type { TestResult } from '../../results/index.js';
import { plural } from '../../support/index.js';
import { foundFile } from './found/folder.js';
import { type Invariant, testId } from './invariants/types.js';
import type { Search } from './search.js';
import type { Finding } from './tally.js';

const namedInvariants = 8;

function described(invariant: Invariant): Omit<TestResult, 'status' | 'assertions'> {
  const { says: title, file, line, clauses: specPoints } = invariant;
  return { id: testId(invariant), title, file, line, tier: 'unit', specPoints, errata: [] };
}

function failed(invariant: Invariant, { id, cause, walks }: Finding, { tests, unwritten, tally }: Search): TestResult {
  const test = tests.get(id);
  const place = test ? { file: foundFile(id), line: test.line } : { file: invariant.file, line: invariant.line };
  const { line, column, endColumn, excerpt } = (test?.replays && test.verdict?.failure) || {};
  const message = `${invariant.says}. Broken in ${plural(walks, 'walk')} (${cause}).`;
  const doubt = !test
    ? `No test could be written for it. ${unwritten.get(id) ?? ''}`.trim()
    : test.verdict &&
      !test.replays &&
      `Its test does not replay: ${test.verdict.status}, ${test.verdict.reason ?? 'with no failure'}.`;
  return {
    ...described(invariant),
    ...place,
    id,
    status: 'fail',
    assertions: tally.checks[invariant.id] ?? 0,
    reason: message,
    // A baseline knows a failure by its check, so that holds nothing of any one walk.
    failure: {
      message,
      ...place,
      check: cause,
      expected: test?.expected,
      actual: test?.actual,
      ...(line && { line, column, endColumn, excerpt }),
    },
    ...(test && { trace: test.trace }),
    ...(doubt && { warnings: [{ rule: 'not-replayed', message: doubt, ...place }] }),
  };
}

/** A passing test for each invariant that held, and a failing one for each cause of each that did not. */
export function verdictsOf(invariants: Invariant[], search: Search): { tests: TestResult[]; warnings: string[] } {
  const { tally, findings } = search;
  const tests = invariants.flatMap((invariant): TestResult[] => {
    const own = findings.filter((finding) => finding.invariant === invariant.id);
    const assertions = tally.checks[invariant.id] ?? 0;
    if (own.length > 0) return own.map((finding) => failed(invariant, finding, search));
    return assertions > 0 ? [{ ...described(invariant), status: 'pass', assertions }] : [];
  });
  const broken = (id: string, reason: string): TestResult => ({
    id: `explore/unit/${id}-0`,
    file: 'specs/invariants',
    line: 1,
    tier: 'unit',
    specPoints: [],
    errata: [],
    status: 'error',
    assertions: 0,
    reason,
  });
  const refusals = Object.entries(tally.refusals)
    .sort()
    .map(([reason, count]) => `${plural(count, 'walk')} could not begin: ${reason}`);
  if (tally.errors) {
    const { count, number, reason } = tally.errors;
    tests.push(
      broken(
        'walks-finish',
        `${plural(count, 'walk')} could not be finished. Walk ${number + 1} was the first. ${reason}`,
      ),
    );
  }
  if (refusals.length > 0 && tally.walks <= tally.done / 2) tests.push(broken('walks-begin', refusals.join('\n')));

  const unchecked = invariants.filter(({ id }) => !tally.checks[id]).map(({ id }) => id);
  const names = `${unchecked.slice(0, namedInvariants).join(', ')}${unchecked.length > namedInvariants ? ' and others' : ''}`;
  const warnings = [
    ...(unchecked.length > 0
      ? [
          `No walk came to ${unchecked.length} of the ${invariants.length} invariants, so they have no verdict: ${names}.`,
        ]
      : []),
    ...refusals,
    ...tally.lacks.map((lack) => `Some steps or checks were left out: ${lack}`),
  ];
  return { tests, warnings };
}
