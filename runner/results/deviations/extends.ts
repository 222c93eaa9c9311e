import { lackedFixture } from '../missing-fixture.js';
import type { TestResult } from '../types.js';
import { judge } from './judge.js';
import { codeSpan, tidy } from './listing.js';
import type { DeviationsFile } from './read-deviations.js';

const markerPattern = /^\s*<!--\s*uts-extends:\s*(.*?)\s*-->\s*$/m;
const passingHeading = '## Passing Here';
const passingLine = /^\s*[-*+]\s+`([^`\s]+)` passes\b/;

/** The path, as written, of the file whose listings this one takes over. */
export function extendedPath(text: string): string | undefined {
  return markerPattern.exec(text)?.[1];
}

/** A file with the listings of its base, apart from the tests that it lists itself or says pass. */
export function withBase(own: DeviationsFile, text: string, base: DeviationsFile): DeviationsFile {
  const passing = new Set(text.split('\n').flatMap((line) => passingLine.exec(line)?.[1] ?? []));
  const tests = new Map(own.tests);
  for (const [id, placed] of base.tests) {
    if (tests.has(id) || passing.has(id)) continue;
    tests.set(
      id,
      placed.map((each) => ({ path: base.path, ...each })),
    );
  }
  return { ...own, tests };
}

/** Whether the base's listings say of a test just what happened. */
function isCovered(test: TestResult, base: DeviationsFile): boolean {
  if (test.status === 'error' || !base.tests.has(tidy(test.id))) return false;
  const { status, unlisted, warnings = [] } = judge(test, base, { runDeviations: false });
  if (unlisted || warnings.some(({ rule }) => rule === 'stale-deviation')) return false;
  return status !== 'fail' && status !== 'fixed';
}

/** The verdicts for an update of the extending file. It needs no listing of what its base covers, as of a pass. */
export function beyondBase(tests: TestResult[], base: DeviationsFile): TestResult[] {
  return tests.map((test) =>
    isCovered(test, base) && !lackedFixture(test)
      ? { ...test, status: 'pass', cases: undefined, failure: undefined, adapted: undefined }
      : test,
  );
}

/** The text, saying of exactly the right tests that they pass although the base lists them. */
export function withPassing(text: string, tests: TestResult[], base: DeviationsFile): string {
  const ran = new Map(tests.filter(({ status }) => status !== 'error').map((test) => [tidy(test.id), test]));
  const passes = (id: string): boolean =>
    ran.get(id)?.status === 'pass' && base.tests.has(id) && !isCovered(ran.get(id)!, base);
  const lines = text.split('\n').filter((line) => {
    const id = passingLine.exec(line)?.[1];
    return id === undefined || passes(id) || (!ran.has(id) && base.tests.has(id));
  });
  const listed = new Set(lines.map((line) => passingLine.exec(line)?.[1]));
  const added = [...ran.keys()].filter((id) => passes(id) && !listed.has(id)).map((id) => `- ${codeSpan(id)} passes`);
  if (added.length === 0) return lines.join('\n');
  const last = lines.findLastIndex((line) => passingLine.test(line) || line.trim() === passingHeading);
  if (last < 0) return [lines.join('\n').trimEnd(), '', passingHeading, '', ...added, ''].join('\n');
  return lines.toSpliced(last + 1, 0, ...(passingLine.test(lines[last]!) ? added : ['', ...added])).join('\n');
}
