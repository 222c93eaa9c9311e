import { expect } from 'chai';
import { testSeed } from '../../../runner/run/workers/plan.js';
import { passing, runSpecs, spec } from '../../support/runs.js';
import { faultyAdapter, linesOf } from './faulty-adapter.js';

const ids = Array.from({ length: 7 }, (_, index) => `rest/unit/RSA7/sample-${index}`);
const specOf = (some: string[]) => spec(Object.fromEntries(some.map((id) => [id, passing])));
const files = {
  'faulty.mjs': faultyAdapter,
  'specs/a.md': specOf(ids.slice(0, 4)),
  'specs/b.md': specOf(ids.slice(4)),
};
const adapter = ['--adapter', './faulty.mjs'];

describe('planning', () => {
  it('gives a test the same seed and place at any --jobs', async () => {
    for (const jobs of [1, 3]) {
      const { cwd, results } = await runSpecs(files, [...adapter, '--jobs', String(jobs), '--seed', '9']);
      expect(linesOf(cwd, 'seeds').map(Number)).to.have.members(ids.map((id) => testSeed(9, id)));
      expect(results.tests.map(({ id }) => id)).to.deep.equal(ids);
      expect(linesOf(cwd, 'loads').length).to.be.within(1, jobs);
    }
  });

  it('derives different seeds from different runs and tests', () => {
    expect(new Set([1, 2].flatMap((seed) => ids.map((id) => testSeed(seed, id)))).size).to.equal(14);
  });

  it('deals shards evenly, wherever the tests are', async () => {
    const idsOf = async (given: Record<string, string>, shard: string) => {
      const { results } = await runSpecs(given, ['--shard', shard]);
      expect(`${results.shard!.index}/${results.shard!.count}`).to.equal(shard);
      return results.tests.map(({ id }) => id);
    };
    const first = await idsOf(files, '1/2');
    const second = await idsOf({ 'specs/all.md': specOf(ids.toReversed()) }, '2/2');
    expect(first).to.have.length(4);
    expect([...first, ...second]).to.have.members(ids);
  });

  it('turns the limits off with --timeout 0, and uses one worker', async () => {
    const { cwd, code } = await runSpecs(files, [...adapter, '--timeout', '0']);
    expect(code).to.equal(0);
    expect(linesOf(cwd, 'loads')).to.deep.equal(['{"timeoutMs":0}']);
  });

  it('runs wall-clock tests side by side, with a longer limit, and names the service', async () => {
    const slow = ids.map((id) => [id.replace('unit', 'integration'), `${passing}\nWAIT 2000ms`]);
    const { cwd, results } = await runSpecs({ ...files, 'specs/c.md': spec(Object.fromEntries(slow)) }, [
      ...adapter,
      ...['--tier', 'integration', '--jobs', '1'],
    ]);
    expect(results.tests.map(({ status }) => status)).to.deep.equal(Array(7).fill('pass'));
    expect(results.service).to.deep.equal({ kind: 'local' });
    expect(linesOf(cwd, 'loads')).to.deep.equal(['{"timeoutMs":120000}']);
    expect(Math.max(...linesOf(cwd, 'open').map(Number))).to.be.above(1);
  });
});
