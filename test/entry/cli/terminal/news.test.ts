import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { packageRoot } from '../../../../runner/support/package.js';
import { project, uts } from '../../../support/cli.js';
import { clientIs, failing, passing, runSpecs, spec } from '../../../support/runs.js';

/** A project with a copy of ably-js in `sdk`, in whose `RestClient.time` some code comes first. */
function withPlanted(code: string, files: Record<string, string>) {
  const cwd = project(files);
  const ably = join(packageRoot, 'node_modules/ably');
  cpSync(ably, join(cwd, 'sdk'), {
    recursive: true,
    dereference: true,
    filter: (path) => !/(\.map|[\\/]ably[\\/](src|node_modules))$/.test(path),
  });
  symlinkSync(join(packageRoot, 'node_modules'), join(cwd, 'sdk/node_modules'), 'junction');
  const path = join(cwd, 'sdk/build/ably-node.js');
  writeFileSync(path, readFileSync(path, 'utf8').replace(/ time\(params\) \{/, `$& ${code};`));
  return cwd;
}

const asksTime = (clientId: string) => `${clientIs(clientId)}\ntime = AWAIT client.time()\nASSERT time IS NOT null`;

describe('what a run leads with', () => {
  it('is common causes when red, and nothing old when green', async () => {
    const alike = Array.from({ length: 7 }, (_, index) => [
      `specs/${index}.md`,
      spec({ [`rest/unit/RSA7/bad-${index}`]: failing, [`rest/unit/RSA8/unparsed-${index}`]: 'ASSERT ((' }),
    ]);
    const red = await runSpecs(Object.fromEntries(alike));
    expect(red.stdout).to.match(/Common causes\n {2}7 tests {2}client.auth.clientId is "ann"[^]*FAIL/);
    expect(red.stdout.match(/^FAIL /gm)).to.have.length(3);
    expect(red.stdout.split('7 tests failed the run:')[1]!.match(/bad-\d/g)).to.have.length(7);

    await runSpecs(red.cwd, ['--deviations', 'known.md', '--update-deviations']);
    const green = await runSpecs(red.cwd, ['--deviations', 'known.md']);
    expect(green.code).to.equal(0);
    expect(green.stdout.split('\n').length).to.be.at.most(10);
    const verbose = await runSpecs(red.cwd, ['--deviations', 'known.md', '--verbose']);
    expect(verbose.stdout.match(/^(DEVIATION|SPEC-ERROR) /gm)).to.have.length(14);
  });

  it("is the SDK's own stack after a crash, in a call or in a timer", async () => {
    const boom = `function planted() { undefined.boom(); }
      if (this.auth.clientId === 'now') planted(); else return new Promise(() => setTimeout(planted, 1))`;
    const specs = spec({ 'rest/unit/RSC16/now-0': asksTime('now'), 'rest/unit/RSC16/later-0': asksTime('later') });
    const { results, stdout } = await runSpecs(withPlanted(boom, { 'specs/a.md': specs }), ['--sdk', 'sdk']);
    for (const { failure } of results.tests) {
      expect(failure!.stack).to.match(/^at .*planted .*ably-node\.js:\d+/);
      for (const frame of failure!.stack!.split('\n')) expect(frame).to.include('ably-node.js');
    }
    expect(stdout.match(/The SDK's stack:\n +at .*planted/g)).to.have.length(2);
  });

  it('is one cause when tests of many clauses never connect', async () => {
    const waits = `install_mock(MockWebSocket(onConnectionAttempt: (conn) => null))
client = Realtime(options: ClientOptions(key: "app.key:secret"))
AWAIT_STATE client.connection.state == ConnectionState.connected`;
    const tests = ['RTL4', 'RTL5', 'RTP8'].map((clause) => [`realtime/unit/${clause}/waits-0`, waits]);
    const { stdout } = await runSpecs({ 'specs/a.md': spec(Object.fromEntries(tests)) });
    expect(stdout).to.include('3 tests  the connection never became CONNECTED: it is DISCONNECTED');
  });

  it("shows that uts answered the SDK's WebSocket probe", async () => {
    const unanswered = `enable_fake_timers()
install_mock(MockWebSocket())
client = Realtime(options: ClientOptions(key: "app.key:secret"))
ADVANCE_TIME(5000)
ASSERT client.connection.state == ConnectionState.connected`;
    const { stdout } = await runSpecs({ 'specs/a.md': spec({ 'realtime/unit/RTN14/slow-0': unanswered }) }, [
      '--trace',
    ]);
    expect(stdout).to.include("uts answers the SDK's probe of ws-up.ably-realtime.com itself");
  });

  it('gives rerun commands with relative paths, in the reports too', async () => {
    const cwd = project({ 'my specs/a.md': spec({ 'rest/unit/RSA7/bad-0': failing }) });
    const { stdout } = await uts(['run', join(cwd, 'my specs')], { cwd });
    for (const text of [stdout, readFileSync(join(cwd, 'uts-results/deviations.md'), 'utf8')]) {
      expect(text).to.include('uts run "my specs" --');
    }
  });
});

describe('--retry', () => {
  it('tries a wall-clock failure again, and reports a later pass as flaky', async () => {
    const firstTimeOnly = `const fs = require('fs'), mark = 'tried-' + this.auth.clientId;
      if (fs.existsSync(mark)) return Promise.resolve(1);
      fs.writeFileSync(mark, ''); throw new Error('not yet')`;
    const cwd = withPlanted(firstTimeOnly, {
      'specs/unit/a.md': spec({ 'rest/unit/RSC16/unit-0': asksTime('unit') }),
      'specs/integration/a.md': spec({
        'rest/integration/RSC16/flaky-0': asksTime('flaky'),
        'rest/integration/RSA7/bad-0': failing,
        'rest/integration/RSA7/good-0': passing,
      }),
    });
    const { results, statuses, stdout } = await runSpecs(cwd, ['--sdk', 'sdk', '--retry', '2']);
    expect(statuses).to.deep.equal({ 'flaky-0': 'pass', 'bad-0': 'fail', 'good-0': 'pass', 'unit-0': 'fail' });
    expect(results.tests.flatMap(({ flaky }) => flaky?.reason ?? []).join('\n')).to.match(/^.*not yet.*$/);
    expect(stdout).to.include('FLAKY rest/integration/RSC16/flaky-0');
    for (const name of ['junit.xml', 'coverage.md', 'coverage.json', 'deviations.md']) {
      expect(readFileSync(join(cwd, 'uts-results', name), 'utf8'), name).to.match(/flaky test|flakyFailure/);
    }
  });
});
