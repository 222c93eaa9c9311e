import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'chai';
import { Probe } from '../../../runner/run/adapter-check/probe.js';
import { DriverSdk } from '../../../adapters/driver/driver-sdk.js';
import { packageRoot } from '../../../runner/support/package.js';
import { ends, toyDriver } from './support.js';

const started: DriverSdk[] = [];

async function start(env = {}, timeoutMs = 30_000) {
  return started[started.push(await DriverSdk.start({ command: toyDriver, env }, timeoutMs)) - 1];
}

function call(probe: Probe, name: string, args = {}) {
  return (probe.session.call({ target: null, type: 'Toy', name }, args) as { value: number }).value;
}

describe('driver bridge', () => {
  afterEach(() => Promise.all(started.splice(0).map((sdk) => sdk.close())));

  it('reads capabilities from the handshake', async () => {
    expect((await start()).lacks).to.deep.equal({ 'network-events': 'A toy has no network' });
  });

  for (const [name, message, timeoutMs] of [
    ['crash', 'exited with code 3 (in call Toy.crash)'],
    ['rubbish', 'printed "Hello from the SDK" on stdout'],
    ['bareObject', 'sent {"a":1} as result.value'],
    ['wrongId', "sent -1 as a response's id"],
    ['broken', 'failed in call Toy.broken: a bug in the driver'],
    ['hang', 'did not answer within 1500 ms', 1500],
    ['unfinished', 'left a line unfinished: "no newline"', 1500],
    ['chatter', 'did not answer within 1500 ms', 1500],
  ] as const) {
    it(`loses one session to "${name}", shows stderr, and starts another process`, async () => {
      const sdk = await start({}, timeoutMs);
      const first = new Probe(sdk);
      const pid = call(first, 'pid');
      expect(() => call(first, name))
        .to.throw(message)
        .with.property('message')
        .that.includes(`about to ${name}`);
      first.session.close();
      expect(await ends(pid)).to.equal(true);
      expect(call(new Probe(sdk), 'pid')).to.not.equal(pid);
    });
  }

  it('does not report a crashed driver as idle', async () => {
    const probe = new Probe(await start());
    expect(probe.session.step()).to.equal(true);
    expect(() => call(probe, 'crash')).to.throw();
    expect(() => probe.session.step()).to.throw('exited with code 3');
  });

  it('serves requests from inside nested callbacks', async () => {
    const probe = new Probe(await start());
    probe.onCallback = (id, args) => ({
      kind: 'value',
      value: id < 3 ? [id, call(probe, 'callBack', { callback: { kind: 'callback', id: id + 1 } })] : args,
    });
    expect(call(probe, 'callBack', { callback: { kind: 'callback', id: 1 } })).to.deep.equal([
      1,
      [2, ['from the driver']],
    ]);
  });

  it("passes on the host's own exception, and abandons the exchange", async () => {
    const sdk = await start();
    const probe = new Probe(sdk);
    probe.onCallback = () => {
      throw new RangeError('from the host');
    };
    expect(() => call(probe, 'callBack', { callback: { kind: 'callback', id: 1 } })).to.throw(RangeError);
    probe.session.close();
    expect(call(new Probe(sdk), 'steps')).to.equal(0);
  });

  it('leaves out step until something has happened', async () => {
    const probe = new Probe(await start());
    for (let turn = 0; turn < 5; turn++) probe.session.step();
    expect(call(probe, 'steps')).to.equal(1);
    probe.session.step();
    expect(call(probe, 'steps')).to.equal(2);
  });

  it('repeats a read only after the SDK may have run', async () => {
    const probe = new Probe(await start());
    const read = () => (probe.session.get({ target: null, type: 'Toy', name: 'reads' }) as { value: number }).value;
    expect([read(), read()]).to.deep.equal([1, 1]);
    probe.onCallback = () => ({ kind: 'value', value: read() });
    expect(call(probe, 'callBack', { callback: { kind: 'callback', id: 1 } })).to.equal(2);
    expect(read()).to.equal(3);
  });

  it('pools processes for a driver that holds one session at a time', async () => {
    const sdk = await start();
    const [first, second] = [new Probe(sdk), new Probe(sdk)];
    const pid = call(first, 'pid');
    expect(call(second, 'pid')).to.not.equal(pid);
    first.session.close();
    expect(call(new Probe(sdk), 'pid')).to.equal(pid);
  });

  it("shares a process that has concurrent sessions, and spares the others one session's error", async () => {
    const sdk = await start({ TOY_CONCURRENT: '1' });
    const [first, second] = [new Probe(sdk), new Probe(sdk)];
    const pid = call(first, 'pid');
    expect(() => call(first, 'broken')).to.throw();
    first.session.close();
    expect(call(second, 'pid')).to.equal(pid);
  });

  it('replaces a driver that died between sessions, at no cost', async () => {
    const sdk = await start();
    const first = new Probe(sdk);
    const pid = call(first, 'pid');
    first.session.close();
    const connection = sdk.connection();
    process.kill(pid, 'SIGKILL');
    connection.overhear(30_000);
    expect(call(new Probe(sdk), 'pid')).to.not.equal(pid);
  });

  it('ends the processes that a driver started', async () => {
    const sdk = await start();
    const child = call(new Probe(sdk), 'child');
    await sdk.close();
    expect(await ends(child)).to.equal(true);
  });

  it('ends a hung driver when the runner is killed', async () => {
    const script = `
      import { writeSync } from 'node:fs';
      import { Probe } from './runner/run/adapter-check/probe.ts';
      import { DriverSdk } from './adapters/driver/driver-sdk.ts';
      const probe = new Probe(await DriverSdk.start({ command: ${JSON.stringify(toyDriver)} }, 0));
      const call = (name, args) => probe.session.call({ target: null, type: 'Toy', name }, args);
      writeSync(1, String(call('pid', {}).value));
      call('hang', {});`;
    const runner = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
      cwd: packageRoot,
    });
    const pid = Number(await once(runner.stdout, 'data'));
    // With no time limit, the driver's pid and stderr are shown.
    let stderr = '';
    while (!stderr.includes('about to hang')) stderr += await once(runner.stderr, 'data');
    runner.kill('SIGKILL');
    expect(stderr).to.include(`The driver is process ${pid}.`);
    expect(await ends(pid)).to.equal(true);
  });
});
