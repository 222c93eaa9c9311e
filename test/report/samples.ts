import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Results, Status, TestResult } from '../../runner/results/types.js';
import { project, uts } from '../support/cli.js';

/** Text that would break out of HTML, Markdown, XML or a CI log, were it not kept as text. */
export const hostile =
  '</script><script>window.broken=1</script><img src=x onerror="window.broken=1"> a|b \\| ]]> <!-- `x` [l](u) &amp; 100%0A' +
  '\n::error file=x::forged\r\n##[error]forged \u0000\u001b[31m\u0007\u202e\ud800\uffff';

export const features = `# Features

## Kitchen

### Kettle

- \`(KET1)\` The kettle boils when \`switch\` is on.
  - \`(KET1a)\` It stops by itself, as [\`KET2\`](#KET2) explains.
  - \`(KET1b)\` This clause has been replaced by [\`KET1a\`](#KET1a).
- \`(KET2)\` A whistle marks the end.

### Toaster

- \`(TOA1)\` Toast pops up.
- \`(TOA2)\` Crumbs fall into a tray.
`;

/** A test named `POINT/name`. */
export function verdict(name: string, status: Status, more: Partial<TestResult> = {}): TestResult {
  const file = 'uts/rest/unit/kitchen.md';
  const failure = {
    message: 'cups is 2',
    file,
    line: 12,
    column: 8,
    endColumn: 12,
    expected: '1',
    actual: '2',
    check: 'ASSERT cups == 1',
    excerpt: [
      { line: 11, text: 'AWAIT kettle.boil()' },
      { line: 12, text: 'ASSERT cups == 1' },
    ],
  };
  const trace = [{ at: 5, direction: 'out' as const, summary: 'POST /boil', detail: '{"litres":1}' }];
  return {
    id: `rest/unit/${name}`,
    file,
    line: 5,
    tier: 'unit',
    specPoints: [name.split('/')[0]!],
    status,
    assertions: 1,
    errata: [],
    ...(status !== 'pass' && { reason: `reason for ${status}` }),
    ...((status === 'fail' || status === 'deviation') && { failure, trace }),
    ...more,
  };
}

export function results(tests: TestResult[], more: Partial<Results> = {}): Results {
  return {
    schemaVersion: 1,
    sdk: { name: 'ably-js', version: '1.0.0' },
    complete: true,
    startedAt: '2026-03-10T10:00:00.000Z',
    spec: { sources: ['uts'], revision: 'abc123' },
    filters: { tiers: ['unit'], grep: null, errata: true },
    seed: 1,
    service: { kind: 'none' },
    tests,
    ...more,
  };
}

export const sdk = (name: string, version = '1.0.0') => ({ sdk: { name, version } });

export function hostileResults() {
  const failure = { message: hostile, file: hostile, line: 2, expected: hostile, actual: hostile, check: hostile };
  const test = verdict('KET1/hostile', 'fail', {
    id: hostile,
    title: hostile,
    file: hostile,
    tier: 'integration',
    specPoints: ['KET1', hostile],
    reason: hostile,
    errata: [hostile],
    failure: { ...failure, excerpt: [{ line: 2, text: hostile }] },
    cases: [{ name: hostile, status: 'fail', assertions: 0, reason: hostile }],
    warnings: [{ rule: hostile, message: hostile, file: hostile, line: 1 }],
    trace: [{ at: 0, direction: 'in', summary: hostile, detail: hostile }],
  });
  return results([test, verdict('KET2/prose', 'spec-error', { reason: hostile })], {
    sdk: { name: `../${hostile}`, version: hostile },
    spec: { sources: [hostile], revision: hostile },
    filters: { tiers: [], grep: hostile, errata: true },
    service: { kind: 'endpoint', endpoint: hostile },
  });
}

/** The output of `uts audit --format json`, given whether each test is translated. */
export function audit(name: string, translated: Record<string, boolean>) {
  const tests = Object.entries(translated).map(([test, claimed]) => {
    const { id, file, line, tier, specPoints } = verdict(test, 'pass');
    return { id, title: test, file, line, tier, specPoints, places: claimed ? [{ file: 'Test.java', line: 1 }] : [] };
  });
  return { schemaVersion: 1, kind: 'audit', sdk: { name }, spec: { sources: ['uts'], revision: 'abc123' }, tests };
}

/** A checkout with the features spec above, and each input as `0.json`, `1.json` and so on. */
export function checkoutWith(inputs: unknown[], files: Record<string, string> = {}) {
  const named = inputs.map((input, index) => [`${index}.json`, JSON.stringify(input)] as const);
  const specs = { 'specifications/features.md': features, 'uts/rest/unit/kitchen.md': '# Kitchen\n' };
  return { cwd: project({ ...specs, ...Object.fromEntries(named), ...files }), names: named.map(([name]) => name) };
}

/** Runs `uts report` on the inputs. */
export async function report(inputs: unknown[], args: string[] = [], files: Record<string, string> = {}) {
  const { cwd, names } = checkoutWith(inputs, files);
  const outcome = await uts(['report', ...names, '--out', 'out', ...args], { cwd });
  return { ...outcome, out: join(cwd, 'out'), read: (name: string) => readFileSync(join(cwd, 'out', name), 'utf8') };
}
