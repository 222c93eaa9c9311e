import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { pythonEnvironment } from '../../adapters/ably-python/environment.js';
import adapter from '../../adapters/ably-python/index.js';
import { asHandle, record } from '../../runner/run/adapter-check/data.js';
import { Probe, startTime } from '../../runner/run/adapter-check/probe.js';
import type { DriverSession } from '../../adapters/driver/driver-session.js';
import type { Sdk } from '../../runner/sdk/index.js';
import { packageRoot } from '../../runner/support/package.js';
import { conforms, values } from './driver/support.js';
import { project, uts } from '../support/cli.js';

const key = 'app.key:secret';

async function load(sdkPath?: string) {
  const prepared = await adapter.prepare({ sdkPath, cwd: project(), progress() {} });
  return { prepared, sdk: await adapter.load(prepared, { timeoutMs: 30_000 }) };
}

/** A checkout that holds the pinned release as the package `path`, after `edit` has seen each file. */
async function copyOfSdk(edit = (text: string) => text, path = 'ably', files = {}) {
  const python = await pythonEnvironment([], () => {});
  const installed = execFileSync(python, ['-c', 'import ably; print(ably.__path__[0])'], { encoding: 'utf8' }).trim();
  const checkout = project(files);
  const folder = join(checkout, path);
  cpSync(installed, folder, { recursive: true, filter: (file) => !/__pycache__|sync$/.test(file) });
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.py')))
    writeFileSync(join(folder, file), edit(readFileSync(join(folder, file), 'utf8')));
  return checkout;
}

async function probing(checkout: string, use: (probe: Probe) => Promise<void>) {
  const { sdk } = await load(checkout);
  await use(new Probe(sdk)).finally(() => sdk.close());
}

describe('ably-python without Python', () => {
  it('says what to install', async () => {
    const { code, stderr } = await uts(['adapter', 'check', 'ably-python'], { env: { UTS_PYTHON: 'no-such-python' } });
    expect(stderr).to.include('needs Python 3.10 or later');
    expect(code).to.equal(2);
  });
});

describe('ably-python driver', () => {
  let sdk: Sdk;
  let probe: Probe;

  before(async function () {
    this.timeout(600_000);
    try {
      ({ sdk } = await load());
    } catch (error) {
      const { code, message } = error as Error & { code?: string };
      if (process.env.CI || (code !== 'MISSING_TOOLCHAIN' && code !== 'SET_UP_FAILED')) throw error;
      console.log(`    Left out the ably-python tests: ${message.split('\n')[0]}`);
      this.skip();
    }
  });
  after(() => sdk?.close());
  beforeEach(() => void (probe = new Probe(sdk)));
  afterEach(() => probe.session.close());

  async function channelOf(type: 'RestClient' | 'RealtimeClient', options = {}) {
    const channels = asHandle(await probe.read(await probe.client(type, { key, ...options }), 'channels'), 'Channels');
    return { channels, channel: asHandle(await probe.value(probe.call(channels, 'get', { name: 'a' })), 'Channel') };
  }

  it('passes uts adapter check, and every message matches the schema', async () => {
    const log = join(project(), 'wire.log');
    const { code, stdout } = await uts(['adapter', 'check', 'ably-python'], { env: { UTS_DRIVER_LOG: log } });
    expect(stdout).to.include('0 failed, 0 skipped');
    expect(code).to.equal(0);
    const lines = [...readFileSync(log, 'utf8').matchAll(/^\d+ ([→←]) ([^\n]*)/gm)];
    expect(lines.length).to.be.above(200);
    const strays = lines.filter(
      ([, arrow, json]) => !conforms(arrow === '→' ? 'runnerMessage' : 'driverMessage', JSON.parse(json)),
    );
    expect(strays.map(([, , json]) => JSON.parse(json).method)).to.deep.equal(['noSuchMethod']);
  });

  it('returns every value unchanged', () => {
    const session = probe.session as DriverSession;
    const property = fc.property(values(), (value) => deepStrictEqual(session.echo(value), value));
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("reports a lacking option or parameter as missing, never as the SDK's error", async () => {
    const options = record('ClientOptions', { key, echoMessages: false });
    expect(probe.session.construct('RealtimeClient', { options }).kind).to.equal('missing');
    const { channel: target } = await channelOf('RealtimeClient');
    const call = (name: string, args = {}) => probe.session.call({ target, type: 'RealtimeChannel', name }, args).kind;
    // The SDK would wrap the first TypeError in an AblyException, and drop the second argument unseen.
    expect(call('history', { params: record('QueryParams', { untilAttach: true }) })).to.equal('missing');
    expect(call('publish', { messages: [], params: { kind: 'record', fields: { a: 1 } } })).to.equal('missing');
  });

  it('reports a lacking property as missing, and LiveObjects as unsupported', async () => {
    const target = asHandle(await probe.value(probe.session.construct('ErrorInfo', { code: 40000 })), 'ErrorInfo');
    expect(probe.session.get({ target, type: 'ErrorInfo', name: 'href' }).kind).to.equal('missing');
    const { channel } = await channelOf('RealtimeClient');
    expect(probe.session.get({ target: channel, type: 'RealtimeChannel', name: 'object' }).kind).to.equal(
      'unsupported',
    );
  });

  it("does not pass the SDK's private members off as public ones", async () => {
    const { channel } = await channelOf('RealtimeClient');
    expect(probe.session.get({ target: channel, type: 'RealtimeChannel', name: 'properties' }).kind).to.equal(
      'missing',
    );
    const target = asHandle(await probe.read(await probe.client('RealtimeClient'), 'connection'), 'Connection');
    const state = { kind: 'enum', type: 'ConnectionState', name: 'CONNECTED' } as const;
    expect(probe.session.call({ target, type: 'Connection', name: 'whenState' }, { state }).kind).to.equal('missing');
  });

  it('reports a lacking option that is optional as unsupported', () => {
    const options = record('ClientOptions', { key, fallbackHostsUseDefault: true });
    expect(probe.session.construct('RestClient', { options }).kind).to.equal('unsupported');
  });

  it('calls a class that the SDK lacks unsupported, whatever its fields', () => {
    const action = { kind: 'enum', type: 'ProtocolMessageAction', name: 'PRESENCE' } as const;
    expect(probe.session.construct('ProtocolMessage', { action }).kind).to.equal('unsupported');
  });

  it("hands back the spec's own callback", async () => {
    const authCallback = { kind: 'callback', id: 5 } as const;
    const options = await probe.value(probe.session.construct('AuthOptions', { authCallback }));
    expect(await probe.read(options, 'authCallback')).to.deep.equal(authCallback);
  });

  it('does not create a channel by looking for a member', async () => {
    const { channels: target } = await channelOf('RealtimeClient');
    expect(probe.session.call({ target, type: 'RealtimeChannels', name: 'getDerived' }, {}).kind).to.equal('missing');
    expect(await probe.value(probe.call(target, 'iterate'))).to.have.length(1);
  });

  it('times a silent request out on the virtual clock, in the units of the features spec', async () => {
    const httpRequestTimeout = { kind: 'duration', ms: 1234 } as const;
    probe.call(await probe.client('RestClient', { key, httpRequestTimeout }), 'time');
    const { id } = await probe.outbound('http.request');
    expect(probe.session.advance(60_000)).to.equal(1234);
    expect((await probe.outbound('http.abort')).id).to.equal(id);
  });

  it('gives datetime.now the virtual clock', async () => {
    const map = asHandle(await probe.value(probe.session.construct('PresenceMap', {})), 'PresenceMap');
    const action = { kind: 'enum', type: 'PresenceAction', name: 'ENTER' } as const;
    probe.call(map, 'put', { message: record('PresenceMessage', { action, clientId: 'a', connectionId: 'c' }) });
    probe.call(map, 'startSync');
    const [leave] = (await probe.value(probe.call(map, 'endSync'))) as [never];
    expect(await probe.read(leave, 'timestamp')).to.deep.equal({ kind: 'time', ms: startTime });
  });

  it('sends the blocking connectivity check to the runner', async () => {
    const connection = asHandle(await probe.read(await probe.client('RealtimeClient'), 'connection'), 'Connection');
    expect(await probe.value(probe.call(connection, 'checkConnectivity'))).to.equal(false);
  });

  it('runs a checkout, which can neither reach the network nor print on the protocol', async () => {
    const checkout = await copyOfSdk();
    appendFileSync(
      join(checkout, 'ably/__init__.py'),
      `
import socket
print("not a message")
lib_version = "sealed"
for attempt in (lambda: socket.getaddrinfo("localhost", 80), lambda: socket.socket().connect(server.getsockname())):
    server = socket.create_server(("127.0.0.1", 0))
    try:
        attempt()
        lib_version = "open"
    except PermissionError:
        pass
`,
    );
    const { prepared, sdk: other } = await load(checkout);
    await other.close();
    expect(prepared).to.deep.include({ version: 'sealed', watch: [join(checkout, 'ably')] });
  });

  it('supplies no connection.id, and reads a substitute only when given one', async () => {
    const id = async (from: Probe) => {
      const target = asHandle(await from.read(await from.client('RealtimeClient'), 'connection'), 'Connection');
      return from.session.get({ target, type: 'Connection', name: 'id' });
    };
    expect(await id(probe)).to.deep.include({ kind: 'missing', lack: { type: 'Connection', member: 'id' } });
    const adapted = new Probe(sdk, { substitutes: { 'Connection.id': 'connection_manager.connection_id' } });
    expect(await id(adapted)).to.deep.equal({ kind: 'value', value: null });
    adapted.session.close();
  });

  it('shows what the SDK did to an argument', async () => {
    const target = asHandle(
      await probe.read(await probe.client('RestClient', { key, clientId: 'me' }), 'auth'),
      'Auth',
    );
    probe.session.call(
      { target, type: 'Auth', name: 'authorize' },
      { tokenParams: record('TokenParams', { ttl: 5 }) },
      1,
    );
    expect(probe.session.recall?.(1)).to.deep.equal({
      before: { tokenParams: { kind: 'record', fields: { ttl: 5 } } },
      now: { tokenParams: { kind: 'record', fields: { ttl: 5, client_id: 'me' } } },
    });
  });

  it('tells a crash from an error that the SDK raised', () => {
    const defaults = (params: null | ReturnType<typeof record>) =>
      probe.session.call({ target: null, type: 'Crypto', name: 'getDefaultParams' }, { params });
    expect(defaults(null))
      .to.include({ kind: 'thrown', crash: true })
      .and.have.property('stack')
      .that.matches(/^at \S+ \(.*ably.*\.py:\d+\)/);
    expect(defaults(record('CipherParams', {})))
      .to.include({ kind: 'thrown' })
      .and.not.have.property('crash');
  });

  it('runs the SDK under its next name, where clients come from factories', async () => {
    const factories = ['http', 'realtime'].map(
      (kind) => `def create_${kind}_client(**options):\n    return ably.pubsub.${kind}Client(**options)\n`,
    );
    const renamed = (text: string) =>
      text
        .replace(/\b(from|import) ably\b(?!\.pubsub)/g, '$1 ably.pubsub')
        .replace(/\bably\.(lib|api)_version/g, 'ably.pubsub.$1_version')
        .replace(/\bAblyRest\b/g, 'httpClient')
        .replace(/\bAblyRealtime\b/g, 'realtimeClient');
    const files = { 'ably/pubsub/server.py': `import ably.pubsub\n${factories.join('')}` };
    await probing(await copyOfSdk(renamed, 'ably/pubsub', files), async (other) => {
      const time = other.call(await other.client('RestClient'), 'time');
      await other.respond(200, [5]);
      expect(await other.value(time)).to.deep.equal({ kind: 'time', ms: 5 });
      await other.client('RealtimeClient');
      expect((await other.outbound('ws.open')).url).to.match(/^wss:/);
    });
  });

  it("keeps to websockets' size limit, and names an argument that it does not cover", async () => {
    const passing = (argument: string) =>
      copyOfSdk((text) => text.replace('additional_headers=headers', `$&, ${argument}`));
    await probing(await passing('max_size=4'), async (other) => {
      await other.client('RealtimeClient');
      const { id } = await other.outbound('ws.open');
      other.session.deliver({ type: 'ws.opened', id });
      other.session.deliver({ type: 'ws.frame', id, data: '{"action":0}' });
      expect((await other.outbound('ws.close')).code).to.equal(1009);
    });
    await probing(await passing('subprotocols=["a"]'), async (other) => {
      await other.client('RealtimeClient');
      expect(await other.settle().catch(String)).to.include("does not cover websockets.connect's subprotocols");
    });
  });

  it('gives the virtual clock to any import of datetime, and names threads and sleeping as gaps', async () => {
    const added = `
    def now(self): return clock.datetime.now().timestamp()
    def later(self): threading.Timer(1, print).start()
    def pause(self): time.sleep(1)
`;
    const checkout = await copyOfSdk((text) =>
      text.replace(/^class AblyRest:\n.*\n/m, `import datetime as clock, threading, time\n$&${added}`),
    );
    await probing(checkout, async (other) => {
      const client = await other.client('RestClient');
      expect(await other.value(other.call(client, 'now'))).to.equal(startTime / 1000);
      expect(() => other.call(client, 'later')).to.throw('does not cover threads');
      expect(() => other.call(client, 'pause')).to.throw('does not cover time.sleep');
    });
  });

  it('still runs the driver of the first release, which has no table', async function () {
    const folder = project();
    try {
      const archive = execFileSync('git', ['archive', '81038a1:adapters/ably-python'], {
        cwd: packageRoot,
        stdio: 'pipe',
      });
      execFileSync('tar', ['-x', '-C', folder], { input: archive });
    } catch {
      console.log('    Left out: the first release of the driver, which needs the git history.');
      this.skip();
    }
    const command = [await pythonEnvironment([], () => {}), '-B', '-m', 'uts_driver'];
    writeFileSync(join(folder, 'driver.json'), JSON.stringify({ command }));
    const { code, stdout } = await uts(['adapter', 'check', join(folder, 'driver.json')]);
    expect(code, stdout).to.equal(0);
  });

  it('refuses an --sdk that is no checkout', async () => {
    expect(await load(project()).catch((error) => error.code)).to.equal('BAD_SDK');
  });
});
