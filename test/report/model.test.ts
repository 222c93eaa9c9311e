import { expect } from 'chai';
import fc from 'fast-check';
import { coverageJson } from '../../runner/report/formats/coverage-json.js';
import { coverageMarkdown } from '../../runner/report/formats/coverage-markdown.js';
import { deviationsMarkdown } from '../../runner/report/formats/deviations-markdown.js';
import { junitXml } from '../../runner/report/formats/junit.js';
import { buildReport } from '../../runner/report/model/build-report.js';
import { groupIntoRuns } from '../../runner/report/model/runs.js';
import { findSuspects } from '../../runner/report/model/suspects.js';
import { statuses, type Results, type Status } from '../../runner/results/types.js';
import { results, sdk, verdict } from './samples.js';

const [a, b] = [verdict('KET1/a', 'pass'), verdict('KET1/b', 'fail')];
const shard = (index: number, count: number) => ({ shard: { index, count } });
const on = (day: number) => ({ startedAt: `2026-03-${day}T10:00:00.000Z` });
const from = (source: string, revision = 'abc123') => ({ spec: { sources: [source], revision } });
const warningsOf = (files: Results[]) =>
  buildReport(files).notices.flatMap(({ level, kind }) => (level === 'warning' ? kind : []));

describe('report: sorting files into runs', () => {
  it('gives the same reports for any split into shards, in any order', () => {
    const tests = fc.array(fc.record({ status: fc.constantFrom(...statuses), part: fc.nat(2), line: fc.nat(5) }));
    const texts = (files: Results[]) => {
      const report = buildReport(files);
      return [coverageMarkdown(report), coverageJson(report), deviationsMarkdown(report), junitXml(report, true)];
    };
    const property = fc.property(tests, fc.shuffledSubarray([0, 1, 2], { minLength: 3 }), (drawn, order) => {
      const all = drawn.map(({ status, line }, index) => verdict(`KET${index % 4}/t-${index}`, status, { line }));
      const shards = order.map((part) =>
        results(
          all.filter((_, index) => drawn[index]!.part === part),
          shard(part + 1, 3),
        ),
      );
      expect(texts(shards)).to.deep.equal(texts([results(all)]));
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('names missing shards', () => {
    const [run] = groupIntoRuns([results([a], shard(1, 4)), results([b], shard(3, 4))]);
    expect(run!.missingShards).to.deep.equal(['2/4', '4/4']);
  });

  it("does not fill a gap with another day's shard, or with a shard of other specs", () => {
    const stale = [results([a], { ...shard(1, 2), ...on(11) }), results([b], { ...shard(2, 2), ...on(10) })];
    expect(warningsOf(stale)).to.deep.equal(['missing-shards']);
    const other = [
      results([a], { ...shard(1, 2), ...from('uts/rest/unit') }),
      results([b], { ...shard(2, 2), ...from('uts/realtime/unit') }),
    ];
    expect(groupIntoRuns(other)[0]!.missingShards).to.deep.equal(['1/2', '2/2']);
  });

  it('joins shards whose machines keep the checkout in different places', () => {
    const files = [1, 2].map((index) =>
      results([[a, b][index - 1]!], { ...shard(index, 2), ...from(`/m${index}/spec/uts`) }),
    );
    expect(warningsOf(files)).to.deep.equal([]);
  });

  it('lets a rerun of one shard replace its first attempt', () => {
    const again = results([{ ...b, status: 'pass' }], { ...shard(2, 2), startedAt: '2026-03-10T11:00:00.000Z' });
    const newest = groupIntoRuns([again, results([a], shard(1, 2)), results([b], shard(2, 2))]).at(-1)!;
    expect([newest.counts.pass, newest.counts.fail, newest.missingShards]).to.deep.equal([2, 0, []]);
  });

  it('counts a file given twice once', () => {
    expect(groupIntoRuns([results([a, b]), results([a, b])]).map((run) => run.outcomes.size)).to.deep.equal([2]);
  });

  it('never lets a narrower run hide a failure', () => {
    const filters = { tiers: [], grep: 'b', errata: true };
    const files = [
      results([a, b]),
      results([{ ...b, status: 'pass' }], { filters, startedAt: '2026-03-10T11:00:00Z' }),
    ];
    expect(groupIntoRuns(files).map((run) => run.counts.fail)).to.deep.equal([1]);
    expect(warningsOf(files)).to.deep.equal(['conflict']);
  });

  it('warns of interruptions, lost tests, filters and mixed revisions', () => {
    expect(warningsOf([results([a], { complete: false })])).to.deep.equal(['interrupted']);
    expect(warningsOf([results([a], { planned: 2 })])).to.deep.equal(['interrupted']);
    expect(warningsOf([results([a], { filters: { tiers: [], grep: 'a', errata: true } })])).to.deep.equal(['filtered']);
    const shards = [results([a], shard(1, 2)), results([b], { ...shard(2, 2), ...from('uts', 'def456') })];
    expect(warningsOf(shards)).to.deep.equal(['mixed-revisions']);
    const sdks = [results([a]), results([a], { ...sdk('ably-go'), ...from('uts', 'def456') })];
    expect(warningsOf(sdks)).to.deep.equal(['mixed-revisions']);
  });

  it('shows the newest run of an SDK, beside other versions that ran with it', () => {
    const files = [
      ['2.9.0', 12],
      ['2.28.0', 12],
      ['2.1.0', 10],
    ] as const;
    const report = buildReport(files.map(([version, day]) => results([a], { ...sdk('ably-js', version), ...on(day) })));
    expect(report.columns.map(({ slug }) => slug)).to.deep.equal(['ably-js', 'ably-js-2.9.0']);
    expect(report.history).to.have.length(3);
    expect(report.notices[0]!.message).to.contain('1 earlier run (2.1.0)');
  });

  it('gives SDKs whose names make the same file name different badges', () => {
    const { columns } = buildReport(['a/b', 'A b', '..'].map((name) => results([a], sdk(name))));
    expect(columns.map(({ slug }) => slug)).to.have.members(['A-b', 'a-b-2', 'sdk']);
  });
});

describe('report: a spec point', () => {
  const cases: [Status[], string][] = [
    [['pass', 'pass'], 'pass'],
    [['pass', 'fail', 'error'], 'fail'],
    [['pass', 'deviation'], 'deviation'],
    [['pass', 'fixed'], 'fixed'],
    [['pass', 'error'], 'error'],
    [['pass', 'unsupported'], 'partial'],
    [['pass', 'spec-error'], 'partial'],
    [['unsupported', 'spec-error'], 'spec-error'],
    [['unsupported'], 'unsupported'],
  ];
  for (const [given, expected] of cases) {
    it(`is ${expected} when its tests are ${given.join(', ')}`, () => {
      const { points } = buildReport([results(given.map((status, index) => verdict(`KET1/t-${index}`, status)))]);
      expect(points[0]!.cells[0]!.status).to.equal(expected);
    });
  }

  it('is no pass for an SDK that left out a test which another ran', () => {
    const { points } = buildReport([results([a, b, verdict('KET2/c', 'pass')]), results([a], sdk('ably-rb'))]);
    expect(points.map(({ cells }) => cells[1]!.status)).to.deep.equal(['partial', 'not-run']);
  });
});

describe('report: likely spec faults', () => {
  const suspects = (...given: Status[]) =>
    findSuspects(buildReport(given.map((status, index) => results([verdict('KET1/a', status)], sdk(`sdk-${index}`)))));

  it('are the tests that fail on every SDK that can run them', () => {
    expect(suspects('fail', 'deviation', 'unsupported').map(({ sameLine }) => sameLine)).to.deep.equal([true]);
    expect(suspects('fail', 'fail', 'pass')).to.be.empty;
    expect(suspects('fail', 'error')).to.be.empty;
  });

  it('need two SDKs, not two versions of one', () => {
    expect(suspects('fail', 'unsupported')).to.be.empty;
    expect(findSuspects(buildReport(['1', '2'].map((version) => results([b], sdk('js', version)))))).to.be.empty;
  });

  it('need two SDKs, not two builds of one', () => {
    const failingOn = (...names: string[]) => findSuspects(buildReport(names.map((name) => results([b], sdk(name)))));
    expect(failingOn('ably-js', 'ably-js-browser', 'ably-js-modular')).to.be.empty;
    expect(failingOn('ably-js-browser', 'ably-java')).to.have.length(1);
  });
});
