import Ably from 'ably';
import { expect } from 'chai';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { startSandbox } from '../../../runner/service/sandbox/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { cliArgs, uts } from '../../support/cli.js';
import { background, closer } from '../proxy/harness.js';
import { loopback, until } from './support.js';

describe('uts sandbox', () => {
  const own = closer();

  it('prints options with which a plain script publishes, subscribes and uses presence', async () => {
    const command = spawn(process.execPath, [...cliArgs, 'sandbox', '--port', '0'], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exited = once(command, 'exit');
    try {
      const [greeting] = await once(command.stdout, 'data');
      const [construction] = /new Ably\.Realtime\(.*"127\.0\.0\.1".*\)/.exec(String(greeting));
      const script = `
        import Ably from 'ably';
        const client = ${construction};
        const channel = client.channels.get('chat');
        await channel.subscribe(({ data }) => console.log(data));
        await channel.publish('greeting', 'hello');
        await channel.presence.enterClient('ann');
        console.log((await channel.presence.get())[0].clientId);
        client.close();`;
      const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
        cwd: packageRoot,
      });
      expect(stdout).to.equal('hello\nann\n');
    } finally {
      command.kill('SIGINT');
    }
    expect(await exited).to.deep.equal([0, null]);
  });

  it('prints one line of JSON, and takes a fixed key', async () => {
    const key = 'local.test:s3cret';
    const command = own(background(['sandbox', '--port', '0', '--tls-port', '0', '--key', key, '--format', 'json']));
    await until(() => command.output().endsWith('\n'));
    const ready = JSON.parse(command.output());
    expect(ready).to.have.all.keys('port', 'tlsPort', 'caFile', 'key').and.include({ key });
    await new Ably.Rest({ ...loopback(ready.port), key, useTokenAuth: true }).channels.get('a').publish('n', 'fixed');
    expect(await command.stop('SIGTERM')).to.equal(0);
    expect(command.output().split('\n')).to.have.length(2);
  });

  it('exits 2 for a bad key, format, cap or TLS port, and names the flag', async () => {
    const taken = own(await startSandbox());
    for (const [flag, value, message] of [
      ['--key', 'api:key', 'APP.KEY:SECRET'],
      ['--format', 'xml', 'text, json'],
      ['--max-memory', 'lots', 'in MiB'],
      ['--tls-port', `${taken.port}`, 'Choose another with --tls-port'],
    ]) {
      const { code, stderr } = await uts(['sandbox', '--port', '0', flag, value]);
      expect([code, stderr.includes(message)], stderr).to.deep.equal([2, true]);
    }
  });

  it('exits 2 for a port that is in use or is not one', async () => {
    const taken = await startSandbox();
    const busy = await uts(['sandbox', '--port', `${taken.port}`]).finally(taken.close);
    expect(busy.code).to.equal(2);
    expect(busy.stderr).to.include('is in use');
    const bad = await uts(['sandbox', '--port', 'http']);
    expect(bad.code).to.equal(2);
    expect(bad.stderr).to.include('is not a port');
  });
});
