import { expect } from 'chai';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { startSandbox } from '../../../runner/service/sandbox/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { cliArgs, uts } from '../../support/cli.js';

describe('uts sandbox', () => {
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
