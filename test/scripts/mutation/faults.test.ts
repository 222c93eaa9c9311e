import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { plan } from '../../../runner/run/workers/plan.js';
import { loadSpecs } from '../../../runner/spec/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { Bench } from '../../../scripts/mutation/bench.js';
import { findConditions } from '../../../scripts/mutation/conditions.js';
import { experiment } from '../../../scripts/mutation/experiment.js';
import { describeSights, loadFaults, plant, sights } from '../../../scripts/mutation/faults.js';
import { Journal } from '../../../scripts/mutation/journal.js';
import { SdkCopy } from '../../../scripts/mutation/sdk-copy.js';
import { summarize } from '../../../scripts/mutation/summary.js';
import { project } from '../../support/cli.js';

describe('mutation: faults and walks', function () {
  this.timeout(120_000);
  let apparatus;

  before(() => (apparatus = { copy: new SdkCopy(), bench: new Bench(), progress: () => {} }));

  after(() => {
    apparatus.bench.close();
    apparatus.copy.remove();
  });

  it('has one place in ably-js for each fault, and refuses a fault that has none or several', () => {
    const { original } = apparatus.copy;
    for (const fault of loadFaults()) expect(plant(original, fault) === original, fault.says).to.equal(false);
    const fault = { clause: 'RTF1', says: '', find: 'a (b)', put: '$&' };
    expect(plant('1 a\n  (b) 2', fault)).to.equal('1 $& 2');
    expect(() => plant('a b', fault)).to.throw(/is not in ably-js/);
    expect(() => plant('a (b) a (b)', fault)).to.throw(/is in 2 places/);
  });

  it('catches three bugs that ably-js once had, and names the tests that are blind to them', async () => {
    const { files } = await loadSpecs(['specs/realtime/unit/connection'], { cwd: packageRoot, errata: false });
    const trials = plan(files, { tiers: ['unit'], seed: 1 }).map((job) => ({
      ...job,
      suite: job.test.id.endsWith('close-stops-retries-0') ? 'upstream' : 'bundled',
    }));
    const harmless = {
      clause: 'RTF1',
      says: 'Nothing',
      find: 'if (responseId === id) {',
      put: 'if (id === responseId) {',
    };
    const report = describeSights(await sights([...loadFaults().slice(0, 3), harmless], trials, apparatus));

    expect(report)
      .to.match(/CLOSED RTF1: .*\n {2}sees it .*unknown-action-in-every-state/)
      .and.match(/CLOSED RTN7e: .*\n {2}sees it .*unanswered-publish-fails/)
      .and.match(/CLOSED RTN12d: .*\n {2}blind .*close-stops-retries-0\n {2}sees it .*close-between-quick-retries/)
      .and.match(/OPEN RTF1: Nothing\n {2}blind .*unknown-action-in-every-state/)
      .and.match(/With the bundled +3$/);
  });

  it('counts only a new finding of a walk as a catch, and goes on from its journal', async () => {
    const all = findConditions(apparatus.copy.original);
    const chosen = [
      all.find(({ within, text }) => within === 'activateTransport' && text === 'connectionDetails'),
      all.find(({ within, text }) => within === 'sendImpl' && text.includes('ackRequired')),
    ];
    const exploring = { walks: 25, known: [] };
    const path = join(project(), 'mutants.json');
    const journal = (input) => new Journal(path, { version: '1', seed: 1 }, [input]);
    const findings = await experiment(chosen, [], { ...apparatus, exploring, journal: journal('a') });

    const [logging, numbering] = findings.mutants;
    expect(logging.walkedBy).to.be.above(0);
    expect(logging.caughtBy).to.equal(undefined);
    expect(numbering.caughtBy).to.include({ suite: 'explore', status: 'fail' });
    expect(summarize(findings)).to.match(/With the bundled +0 of 2.*\nWith the walks +1 of 2/);

    const resumed = await experiment(chosen, [], { ...apparatus, journal: journal('a') });
    expect(resumed.mutants[1]).to.eql(numbering);
    expect(journal('b').find(chosen[1])).to.equal(undefined);
    writeFileSync(path, 'notes');
    expect(() => journal('a')).to.throw(/is not JSON/);
  });
});
