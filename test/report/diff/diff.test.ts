import { expect } from 'chai';
import { compareRuns } from '../../../runner/report/diff/index.js';
import { groupIntoRuns } from '../../../runner/report/model/runs.js';
import type { Results, Status, TestResult } from '../../../runner/results/types.js';
import { project, uts } from '../../support/cli.js';
import { audit, checkoutWith, hostileResults, results, sdk, verdict } from '../samples.js';

const compare = (old: Results, now: Results) => compareRuns(groupIntoRuns([old])[0]!, groupIntoRuns([now])[0]!);
const kindOf = (old: TestResult, now: TestResult) =>
  Object.entries(compare(results([old]), results([now])).changes).find(([, changes]) => changes.length > 0)?.[0];
const diff = (old: unknown, now: unknown, ...args: string[]) =>
  uts(['diff', '0.json', '1.json', ...args], checkoutWith([old, now]));

describe('uts diff', () => {
  const moves: [Status, Status, string | undefined][] = [
    ['pass', 'pass', undefined],
    ['fail', 'fail', undefined],
    ...(['fail', 'deviation', 'error', 'unsupported', 'spec-error'] as const).flatMap((status): typeof moves => [
      ['pass', status, 'regressions'],
      [status, 'pass', 'fixes'],
    ]),
    ['deviation', 'fixed', 'fixes'],
    ['fixed', 'deviation', 'regressions'],
    ['fixed', 'pass', 'changed'],
    ['deviation', 'error', 'regressions'],
    ['deviation', 'fail', 'changed'],
    ['unsupported', 'fail', 'changed'],
  ];
  for (const [old, now, kind] of moves) {
    it(`puts ${old} → ${now} under ${kind ?? 'nothing'}`, () => {
      expect(kindOf(verdict('KET1/a', old), verdict('KET1/a', now))).to.equal(kind);
    });
  }

  it('tells a failure at another check from one whose line has only moved', () => {
    const [known, failing] = [verdict('KET1/a', 'deviation'), verdict('KET1/a', 'fail')];
    const at = (change: object) => ({ ...failing, failure: { ...failing.failure!, ...change } });
    expect(kindOf(known, at({ check: 'ASSERT hot' }))).to.equal('regressions');
    expect(kindOf(failing, at({ occurrence: 2 }))).to.equal('regressions');
    expect(kindOf(failing, at({ line: 99 }))).to.equal(undefined);
  });

  const before = results([verdict('KET1/a', 'pass'), verdict('KET1/b', 'fail'), verdict('KET1/gone', 'pass')]);
  const after = results([verdict('KET1/a', 'fail'), verdict('KET1/b', 'pass'), verdict('KET1/new', 'pass')]);

  it('lists every change although the totals are equal, and exits 1', async () => {
    const { code, stdout } = await diff(before, after);
    expect(code).to.equal(1);
    expect(stdout).to.contain(
      'Regressions (1)\n  rest/unit/KET1/a  pass → fail\n    uts/rest/unit/kitchen.md:12  reason',
    );
    expect(stdout).to.contain('Fixes (1)\n  rest/unit/KET1/b  fail → pass');
    expect(stdout)
      .to.contain('Added tests (1)\n  rest/unit/KET1/new')
      .and.contain('Removed tests (1)\n  rest/unit/KET1/gone');
  });

  it('prints JSON and Markdown', async () => {
    const json = JSON.parse((await diff(before, after, '--format', 'json')).stdout);
    expect(json.regressed).to.equal(true);
    expect(json.removed).to.deep.equal([
      { id: 'rest/unit/KET1/gone', old: 'pass', new: null, file: 'uts/rest/unit/kitchen.md', line: 5 },
    ]);
    expect((await diff(before, after, '--format', 'markdown')).stdout).to.contain(
      '| `rest/unit/KET1/a` | pass → fail |',
    );
  });

  it('does not call a test removed when the new run never reached it', () => {
    for (const gap of [{ complete: false }, { shard: { index: 1, count: 2 } }]) {
      const { changes, regressed, warnings } = compare(before, results(before.tests.slice(0, 2), gap));
      expect([changes.unfinished.length, changes.removed.length, regressed]).to.deep.equal([1, 0, true]);
      expect(warnings[0]).to.match(/^New results: .*(interrupted|missing shard)/);
    }
    expect(compare(before, results(before.tests.slice(0, 2))).regressed).to.equal(false);
  });

  it('warns when the runs are less than comparable', () => {
    const { warnings } = compare(before, { ...before, seed: 2, spec: { sources: ['uts'], revision: 'def456' } });
    expect(warnings).to.deep.equal([
      'The spec revisions differ: abc123 before, def456 now.',
      'The seeds differ: 1 before, 2 now.',
    ]);
  });

  it('merges a folder of shards, and exits 0 when nothing changed', async () => {
    const part = (index: number, tests: TestResult[]) => JSON.stringify(results(tests, { shard: { index, count: 2 } }));
    const cwd = project({
      'old.json': JSON.stringify(before),
      'new/1/results.json': part(1, before.tests.slice(0, 1)),
      'new/2/results.json': part(2, before.tests.slice(1)),
    });
    const { code, stdout } = await uts(['diff', 'old.json', 'new'], { cwd });
    expect([code, stdout.endsWith('No test changed.\n')]).to.deep.equal([0, true]);
  });

  it('refuses what is not one run', async () => {
    const files = {
      'two/a/results.json': JSON.stringify(before),
      'two/b/results.json': JSON.stringify({ ...before, ...sdk('go') }),
    };
    const { cwd } = checkoutWith([before, audit('java', {}), { tests: [] }], files);
    const messages = { '1.json': 'is an audit', '2.json': 'is not a results.json', two: 'holds 2 runs' };
    for (const [path, message] of Object.entries(messages)) {
      const { code, stderr } = await uts(['diff', '0.json', path], { cwd });
      expect([code, stderr.includes(`${path} ${message}`)], stderr).to.deep.equal([2, true]);
    }
  });

  it('prints no command for a terminal or a CI runner', async () => {
    const hostile = hostileResults();
    hostile.tests.push(verdict('KET1/a', 'fail', { id: '::error::forged' }));
    const { stdout } = await diff(before, hostile);
    expect(stdout)
      .to.contain('forged')
      .and.not.to.match(/^\s*::|##\[/m)
      .and.not.to.contain('\u001b');
  });
});
