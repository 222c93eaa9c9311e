import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { readResults } from '../../../runner/results/read.js';
import { startSandbox } from '../../../runner/service/sandbox/index.js';
import { project, uts } from '../../support/cli.js';
import { clientIs, isRunning, passing, runSpecs, spec, start, statusesOf, until } from '../../support/runs.js';
import { faultyAdapter, linesOf, pidsIn } from './faulty-adapter.js';

const adapter = ['--adapter', './faulty.mjs'];
const between = (code: string, tier = 'unit') => ({
  'faulty.mjs': faultyAdapter,
  'specs/a.md': spec({
    [`rest/${tier}/RSA7/before-0`]: passing,
    [`rest/${tier}/RSA7/culprit-0`]: code,
    [`rest/${tier}/RSA7/after-0`]: passing,
  }),
});
const oneError = { 'before-0': 'pass', 'culprit-0': 'error', 'after-0': 'pass' };

async function expectNoStrays(cwd: string) {
  expect(pidsIn(cwd)).to.not.be.empty;
  await until('every worker and driver has gone', () => !pidsIn(cwd).some(isRunning));
}

describe('a fault in a unit worker costs one test', () => {
  const faults: [what: string, clientId: string, reason: RegExp, flags: string[]][] = [
    ['an endless loop in the SDK', 'loop', /overran its real-time limit of 4000 ms/, ['--timeout', '4000']],
    ['a wait that never ends', 'stall', /overran/, ['--timeout', '4000']],
    ['an exit', 'exit', /exited with code 7[^]*last words/, []],
    ['a killed worker', 'kill', /killed by SIGKILL/, []],
    ['an exception in the adapter', 'throw', /the adapter slipped/, []],
  ];
  for (const [what, clientId, reason, flags] of faults) {
    it(what, async () => {
      const run = await runSpecs(between(clientIs(clientId)), [...adapter, '--jobs', '1', ...flags]);
      expect(run.statuses).to.deep.equal(oneError);
      expect(run.results.tests[1]!.reason).to.match(reason);
      expect(run.results.complete).to.equal(true);
      expect(run.code).to.equal(1);
      expect(run.stdout).to.not.include('\x1b');
      await expectNoStrays(run.cwd);
    });
  }

  it('an endless loop in a spec', async () => {
    const run = await runSpecs(between(`${passing}\nWHILE true:\n  x = 1`), ['--jobs', '1', '--timeout', '4000']);
    expect(run.statuses).to.include({ 'before-0': 'pass', 'after-0': 'pass' });
    expect(run.statuses['culprit-0']).to.be.oneOf(['error', 'spec-error']);
  });

  it('and a flood of output costs none', async () => {
    const run = await runSpecs(between(clientIs('chatter')), adapter);
    expect(run.code).to.equal(0);
    expect(run.stdout).to.not.include('verdict');
    await expectNoStrays(run.cwd);
  });
});

describe('a fault in a worker that runs several wall-clock tests', () => {
  const slowly = (clientId: string) => ({
    'faulty.mjs': faultyAdapter,
    'specs/a.md': spec({
      'rest/integration/RSA7/before-0': `WAIT 300ms\n${passing}`,
      'rest/integration/RSA7/culprit-0': clientIs(clientId),
      'rest/integration/RSA7/after-0': `WAIT 300ms\n${passing}`,
    }),
  });

  for (const fault of ['kill', 'loop']) {
    it(`reruns the others alone after a ${fault}`, async () => {
      const run = await runSpecs(slowly(fault), [...adapter, '--jobs', '1', '--timeout', '5000']);
      expect(run.statuses).to.deep.equal(oneError);
      expect(run.results.warnings!.join()).to.include('ran again alone');
      await expectNoStrays(run.cwd);
    });
  }

  it('reruns nothing when one test stalls and the worker still answers', async () => {
    const run = await runSpecs(slowly('stall'), [...adapter, '--jobs', '1', '--timeout', '5000']);
    expect(run.statuses).to.deep.equal(oneError);
    expect(linesOf(run.cwd, 'loads')).to.have.length(1);
    await expectNoStrays(run.cwd);
  });
});

describe('a crash under --endpoint', () => {
  it("shows the worker's output without its keys", async () => {
    const sandbox = await startSandbox({});
    const endpoint = `http://127.0.0.1:${sandbox.port}`;
    const files = { ...between(''), 'specs/a.md': spec({ 'rest/integration/RSA7/culprit-0': clientIs('leak') }) };
    const { results } = await runSpecs(files, [...adapter, '--endpoint', endpoint]).finally(() => sandbox.close());
    expect(results.service).to.deep.equal({ kind: 'endpoint', endpoint });
    expect(results.tests[0]!.reason).to.include('key=myapp.mykey:***');
  });
});

describe('an SDK that does not load', () => {
  it('stops the run from starting', async () => {
    const cwd = project({ ...between(passing), poisoned: '' });
    const { code, stderr } = await uts(['run', 'specs', ...adapter], { cwd });
    expect(code).to.equal(2);
    expect(stderr).to.match(/could not load its SDK.*the SDK is gone/);
  });

  it('makes the remaining tests errors if it loaded before', async () => {
    const run = await runSpecs(between(clientIs('poison')), [...adapter, '--jobs', '1']);
    expect(run.statuses).to.deep.equal({ ...oneError, 'after-0': 'error' });
    expect(run.results.tests[2]!.reason).to.include('the SDK is gone');
  });
});

describe('ending a run while the SDK is in an endless loop', () => {
  async function interrupt(signal: NodeJS.Signals, tier = 'unit') {
    const cwd = project(between(clientIs('loop'), tier));
    const { child, exited } = start(['run', 'specs', ...adapter, '--jobs', '1', '--timeout', '0'], cwd);
    try {
      await until('the loop has begun', () => existsSync(join(cwd, 'looping')));
    } finally {
      child.kill(signal);
    }
    const code = await exited;
    await expectNoStrays(cwd);
    return { code, results: readResults(join(cwd, 'uts-results/results.json')) };
  }

  for (const [signal, exitCode, tier] of [
    ['SIGINT', 130, 'unit'],
    ['SIGTERM', 143, 'integration'],
  ] as const) {
    it(`${signal} keeps the ${tier} tests that finished, and leaves no process`, async () => {
      const { code, results } = await interrupt(signal, tier);
      expect(code).to.equal(exitCode);
      expect(results).to.include({ complete: false, planned: 3 });
      expect(statusesOf(results)).to.deep.equal({ 'before-0': 'pass' });
    });
  }

  it('SIGKILL leaves valid, incomplete results, and no process', async () => {
    const { results } = await interrupt('SIGKILL');
    expect(results.complete).to.equal(false);
  });
});
