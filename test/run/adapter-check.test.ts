import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'chai';
import python from '../../adapters/ably-python/index.js';
import { type Driver, DriverSdk } from '../../adapters/driver/driver-sdk.js';
import { checksFor } from '../../runner/run/adapter-check/checks/index.js';
import { judge } from '../../runner/run/adapter-check/judge.js';
import { packageRoot } from '../../runner/support/package.js';
import { faults } from '../adapters/driver/faults.mjs';
import { toyDriver } from '../adapters/driver/support.js';
import { project, uts } from '../support/cli.js';

async function findings(sdk: DriverSdk, titles: RegExp) {
  const found = [];
  for (const check of checksFor(sdk).filter(({ title }) => titles.test(title))) found.push(await judge(sdk, check));
  return found;
}

async function failures(driver: Driver, titles: RegExp) {
  const sdk = await DriverSdk.start(driver, 60_000);
  const found = await findings(sdk, titles).finally(() => sdk.close());
  return found.filter(({ status }) => status === 'failed').map(({ title, detail }) => `${title}: ${detail}`);
}

/** A copy of a Python package, with some edits. */
function edited(parent: string, name: string, edits: [file: string, find: string | RegExp, replacement: string][]) {
  const folder = project();
  cpSync(join(parent, name), join(folder, name), { recursive: true });
  for (const [file, find, replacement] of edits) {
    const before = readFileSync(join(folder, name, file), 'utf8');
    const after = before.replace(find, replacement);
    expect(after, String(find)).not.to.equal(before);
    writeFileSync(join(folder, name, file), after);
  }
  return folder;
}

describe('uts adapter check', function () {
  this.timeout(300_000);

  it('passes every build of ably-js', async () => {
    for (const build of ['', '-browser', '-modular', '-react-native']) {
      const { code, stdout } = await uts(['adapter', 'check', `ably-js${build}`]);
      expect(stdout).to.match(/\d\d passed, 0 failed, 0 skipped/);
      expect(code).to.equal(0);
    }
  });

  describe('on a driver with no SDK', () => {
    const check = (env: object, ...args: string[]) =>
      uts(['adapter', 'check', 'toy.json', ...args], {
        cwd: project({ 'toy.json': JSON.stringify({ command: toyDriver, env }) }),
      });

    it('names what it gets wrong', async () => {
      const { code, stdout } = await check({ TOY_FAULT: 'bytes' });
      expect(stdout).to.include('ok   Strings survive echo');
      expect(stdout).to.match(/FAIL Bytes survive echo\n +the echo is '', and should be Uint8Array/);
      expect(stdout).to.match(/FAIL One object always has one handle\n +A toy has no classes\n +Every Ably SDK/);
      expect(code).to.equal(1);
    });

    it('fails when most checks are skipped, though none failed', async () => {
      const { code, stdout } = await check({}, '--grep', '^Strings|^ws');
      expect(stdout.match(/^FAIL.*/gm)).to.deep.equal(['FAIL Most checks can run']);
      expect(code).to.equal(1);
    });

    it('reports a failed handshake', async () => {
      const { code, stdout } = await check({ TOY_VERSION: '2' });
      expect(stdout).to.match(/^FAIL Handshake\n.*version 2/);
      expect(code).to.equal(1);
    });

    it('refuses a --grep that selects nothing', async () => {
      const { code, stderr } = await check({}, '--grep', 'no such title');
      expect(stderr).to.include("no check's title matches");
      expect(code).to.equal(2);
    });
  });

  describe('on the Python driver', () => {
    let driver: Driver;

    before(async function () {
      try {
        driver = await python.prepareDriver({ sdkPath: undefined, cwd: project(), progress() {} });
      } catch (error) {
        if (process.env.CI || !/needs Python/.test(error.message)) throw error;
        this.skip();
      }
    });

    describe('behind a faulty relay', () => {
      const switchFile = join(project({ fault: '' }), 'fault');
      let sdk: DriverSdk;

      before(async () => {
        const relay = join(packageRoot, 'test/adapters/driver/faulty-relay.mjs');
        const command = [process.execPath, relay, switchFile, ...driver.command];
        sdk = await DriverSdk.start({ ...driver, command }, 60_000);
      });
      after(() => sdk?.close());

      for (const [name, { fails }] of Object.entries(faults)) {
        it(`finds ${name}`, async () => {
          const statuses = async (fault: string) => {
            writeFileSync(switchFile, fault);
            return new Set((await findings(sdk, new RegExp(`^${fails}`))).map(({ status }) => status));
          };
          expect(await statuses('')).to.deep.equal(new Set(['ok']));
          expect(await statuses(name)).to.deep.equal(new Set(['failed']));
        });
      }
    });

    for (const [file, find, replacement, check] of [
      ['http.py', 'raise kind(message)', 'raise RuntimeError(message)', 'http.error raises'],
      ['http.py', 'raise kind(message)', 'raise OSError(message)', 'fetchNow raises'],
      ['websocket.py', 'socket.gaierror(', 'OSError(', 'ws.error with a fault'],
    ]) {
      it(`finds network faults raised by ${replacement} in ${file}`, async () => {
        const cwd = edited(driver.cwd, 'uts_driver', [[`runtime/${file}`, find, replacement]]);
        expect((await failures({ ...driver, cwd }, new RegExp(`^${check}`)))[0]).to.include(check);
      });
    }

    it("does not blame it for the SDK's deviations", async () => {
      const where = 'import ably, os; print(os.path.dirname(ably.__path__[0]), end="")';
      const UTS_SDK = edited(execFileSync(driver.command[0], ['-c', where], { encoding: 'utf8' }), 'ably', [
        ['rest/rest.py', 'async def time(', 'async def clock('],
        ['rest/channel.py', "'messages' + params", "'mesages' + params"],
        ['rest/auth.py', 'int(time.time() * 1000)', 'int(time.time())'],
        ['rest/auth.py', /return uuid\.uuid4\(\)\.hex\[:16\]/, "return '0' * 16"],
        ['realtime/connectionmanager.py', 'except httpx.HTTPError', 'except httpx.DecodingError'],
        ['transport/websockettransport.py', 'self.connection_manager.deactivate_transport()', 'pass'],
      ]);
      expect(await failures({ ...driver, env: { ...driver.env, UTS_SDK } }, /./)).to.deep.equal([]);
    });
  });
});
