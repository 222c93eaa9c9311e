import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { plan } from '../../../runner/run/workers/plan.js';
import { loadSpecs } from '../../../runner/spec/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { Bench } from '../../../scripts/mutation/bench.js';
import { findConditions, forceFalse, recordWhenTrue, sample } from '../../../scripts/mutation/conditions.js';
import { experiment } from '../../../scripts/mutation/experiment.js';
import { recorderName } from '../../../scripts/mutation/recorder.js';
import { SdkCopy } from '../../../scripts/mutation/sdk-copy.js';
import { summarize } from '../../../scripts/mutation/summary.js';

const bundle = `
// src/common/lib/util/utils.ts
if (outside) log.push('if (text)');
// src/common/lib/client/channel.ts
function classify(n) {
  if (log.push(n) < 0 || n === 1) return 'one';
  else if ([n].some((m) => { if (m === 2) return true; })) return 'two';
  return 'other';
}
[1, 2, 3].map(classify).join();
`;

function evaluate(code) {
  const [log, held] = [[], []];
  const result = runInNewContext(code, { outside: false, log, [recorderName]: (id) => held.push(id) });
  return { result, log, held };
}

describe('mutation: conditions', () => {
  const conditions = findConditions(bundle);

  it('finds those of client code, nested ones included', () => {
    expect(conditions.map(({ line, within }) => `${within}:${line}`)).to.eql([
      'classify:6',
      'classify:7',
      'classify:7',
    ]);
  });

  it('forces a whole condition to false, and keeps its side effects', () => {
    expect(evaluate(forceFalse(bundle, conditions[0]))).to.eql({ result: 'other,two,other', log: [1, 2, 3], held: [] });
  });

  it('records what holds without changing the result', () => {
    const recorded = evaluate(recordWhenTrue(bundle, conditions));
    expect(recorded).to.eql({ result: 'one,two,other', log: [1, 2, 3], held: [0, 2, 1] });
  });

  it('draws a sample that depends on the seed alone', () => {
    const many = Array.from({ length: 100 }, (_, id) => ({ id }));
    expect(sample(many, 10, 1))
      .to.have.length(10)
      .and.eql(sample(many.toReversed(), 10, 1));
    expect(sample(many, 10, 1)).not.to.eql(sample(many, 10, 2));
    expect(sample(many, 20, 1)).to.include.members(sample(many, 10, 1));
  });
});

describe('mutation: the experiment', function () {
  this.timeout(120_000);
  const progress = () => {};
  let copy, bench, trials;

  before(async () => {
    const { files } = await loadSpecs(['specs/realtime/unit/connection/connection_url.md'], {
      cwd: packageRoot,
      errata: false,
    });
    trials = plan(files, { tiers: ['unit'], seed: 1 }).map((job) => ({
      ...job,
      suite: job.test.id.includes('RTN2b') ? 'upstream' : 'bundled',
    }));
    copy = new SdkCopy();
    bench = new Bench();
  });

  after(() => {
    bench.close();
    copy.remove();
  });

  it('credits each catch to its suite, and lists the survivors', async () => {
    const all = findConditions(copy.original);
    const chosen = ['echoMessages === false', 'options.clientId !== void 0', 'options.transportParams'].map((text) =>
      all.find((each) => each.within === 'getConnectParams' && each.text.includes(text)),
    );
    const findings = await experiment(chosen, trials, { copy, bench, progress });

    expect(findings.mutants.map(({ caughtBy }) => caughtBy)).to.eql([
      { suite: 'upstream', test: 'realtime/unit/RTN2b/echo-turned-off-0', status: 'fail' },
      { suite: 'bundled', test: 'realtime/unit/RTN2d/client-id-parameter-0', status: 'fail' },
      undefined,
    ]);
    expect(summarize(findings))
      .to.match(/SURVIVED connectionmanager\.ts getConnectParams, .* true in 0 tests/)
      .and.match(/Upstream alone +1 of 3 \(33\.3%\)/)
      .and.match(/With the bundled +2 of 3 \(66\.7%\)/);
    expect(readFileSync(join(copy.installed.settings.build, 'ably-node.js'), 'utf8')).to.equal(copy.original);
  });

  it('gives no score when the control run catches something', async () => {
    const spoiled = {
      original: copy.original,
      with: (code) => copy.with(code.includes(recorderName) ? code.replace('params.echo =', 'params.ohce =') : code),
    };
    const outcome = await experiment(findConditions(copy.original), trials, { copy: spoiled, bench, progress }).catch(
      (error) => error.message,
    );
    expect(outcome).to.match(/The control run caught something: realtime\/unit\/RTN2b/);
  });

  it('outlives a build that ends its process', async () => {
    const fatal = 'require("process").kill(require("process").pid, "SIGKILL")';
    expect((await bench.run(copy.with(fatal), trials[0])).status).to.equal('error');
    expect((await bench.run(copy.with(copy.original), trials[0])).status).to.equal('pass');
  });
});
