import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { locateSdk } from '../../../adapters/ably-js/locate.js';
import { requirer } from '../../../adapters/ably-js/manifest.js';
import { project } from '../../support/cli.js';
import { installed, replaced, sdkCopy, statuses, verdicts } from './support.js';

const rest = (options = '') => `client = Rest(options: ClientOptions(key: "a.b:c"${options}))`;
const time = `install_mock(MockHttpClient(onRequest: (req) => req.respond_with(200, [1234])))
${rest()}
ASSERT (AWAIT client.time()) == 1234`;
const realtime = 'client = Realtime(options: ClientOptions(key: "a.b:c", autoConnect: false))';
const activation = (storage = '', hook = '') => `install_mock(MockHttpClient(
  onRequest: (req) => req.respond_with(201, {"deviceIdentityToken": {"token": "t"}})
))
storage = MockPushStorage(${hook})
${storage}
install_push_platform(MockPushPlatform(platform: "ios", formFactor: "phone", storage: storage,
  requestToken: () => PushDeviceToken(transportType: "apns", token: "x")))
${rest()}`;

describe('finding ably-js', () => {
  it('takes the checkout that the current folder is in, whatever its name', () => {
    const folder = sdkCopy([], { name: 'my-fork' });
    mkdirSync(join(folder, 'test'));
    expect(locateSdk(undefined, join(folder, 'test')).origin).to.eql({ kind: 'checkout', path: folder });
  });

  it("takes a project's dependency, and otherwise the pinned release", () => {
    const app = project({
      'package.json': '{"dependencies": {"ably": "*"}}',
      'node_modules/ably/package.json': '{"name": "ably", "version": "2.99.0"}',
      'node_modules/ably/build/ably-node.js': '',
    });
    expect(locateSdk(undefined, app)).to.deep.include({
      version: '2.99.0',
      origin: { kind: 'dependency', path: join(app, 'node_modules/ably') },
    });
    expect(locateSdk(undefined, project()).origin).to.eql({ kind: 'pinned' });
  });

  const refusals: [string, () => string, RegExp][] = [
    ['a part-built SDK', () => sdkCopy([], JSON.parse(installed('package.json'))), /"npm run build:liveobjects"/],
    ['version 1', () => sdkCopy([], { version: '1.2.50' }), /1\.2\.50, and uts supports ably-js 2\.0\.0 and later/],
    ['another package', () => project({ 'package.json': '{"main": "a.js"}', 'a.js': '' }), /exports no Ably client/],
  ];
  for (const [name, folder, message] of refusals) {
    it(`refuses ${name}`, () => void expect(() => locateSdk(folder(), project())).to.throw(message));
  }

  it('lends a library that is not installed only to an SDK that asks for the same range as the pinned release', () => {
    const { dequal } = JSON.parse(installed('package.json')).dependencies;
    const fileOf = (range: string) =>
      join(
        project({ 'package.json': JSON.stringify({ name: 'ably', dependencies: { dequal: range } }) }),
        'build/x.js',
      );
    const [same, other] = [fileOf(dequal), fileOf('^0.0.1')];
    expect(createRequire(requirer('dequal/lite', same))('dequal/lite')).to.have.property('dequal');
    expect([requirer('dequal', other), requirer('chai', same)]).to.eql([other, same]);
  });

  it('refuses a dependency that is not installed', () => {
    const app = project({ 'package.json': '{"dependencies": {"@ably/pubsub-server": "*"}}' });
    expect(() => locateSdk(undefined, app)).to.throw(/npm install/);
  });
});

describe('the ably-js adapter', () => {
  it('tells a member that is unset from one that the SDK lacks', async () => {
    const change = `${realtime}\nchanges = []\nclient.connection.on((each) => changes.append(each))\nclient.connect()\nAWAIT UNTIL changes.length > 0`;
    const tests = await verdicts({
      unset: `${change}\nASSERT changes[0].reason IS null`,
      lacked: `${change}\nASSERT changes[0].event IS null`,
      option: `${rest(', httpOpenTimeout: 5')}\nASSERT client.options.httpOpenTimeout == 5`,
    });
    expect(statuses(tests)).to.eql({ unset: 'pass', lacked: 'fail', option: 'fail' });
    expect(tests.lacked.reason).to.contain('has no ConnectionStateChange.event');
    expect(tests.option.reason).to.contain('has no ClientOptions.httpOpenTimeout');
  });

  it('names a property or an enumeration value that a copy has lost', async () => {
    const sdk = sdkCopy([
      ['errorReason', 'lastError'],
      ['OBJECT_PUBLISH', 'OBJECT_WRITE'],
    ]);
    const { property, value } = await verdicts(
      {
        property: `${realtime}\nASSERT client.connection.errorReason IS null`,
        value: `${realtime}\nclient.channels.get("a", ChannelOptions(modes: [ChannelMode.OBJECT_PUBLISH])) FAILS WITH e\nASSERT e.code == 40000`,
      },
      '--sdk',
      sdk,
    );
    expect(property.reason).to.contain('has no Connection.errorReason');
    expect(value.reason).to.contain('has no ChannelMode.OBJECT_PUBLISH');
  });

  it('ends in an error when the SDK asks more of a stand-in than it has', async () => {
    const sdk = sdkCopy([['doOptions.url = uri;', 'doOptions.url = uri; doOptions.http2 = true;']]);
    const tests = await verdicts({ time }, '--sdk', sdk);
    expect(tests.time.status).to.equal('error');
    expect(tests.time.reason).to.contain('the option http2, which the stand-in for got does not have');
  });

  it('runs a renamed SDK, behind a package that exports only factories', async () => {
    const core = replaced(installed('build/ably-node.js'), [
      ['DefaultRest', 'DefaultHttp'],
      ['RestChannel', 'HttpChannel'],
      ['Rest: DefaultHttp', 'Http: DefaultHttp'],
      ['idempotentRestPublishing', 'idempotentHttpPublishing'],
    ]);
    const sdk = sdkCopy(
      [],
      { name: '@ably/pubsub-server', version: '1.0.0', exports: './index.js' },
      {
        'core.js': core,
        'index.js': `const { Http, Realtime } = require('./core.js');
          exports.createHttpClient = (options) => new Http(options);
          exports.createRealtimeClient = (options) => new Realtime(options);`,
      },
    );
    const types = `${rest(', idempotentRestPublishing: true')}\nASSERT client IS RestClient\nASSERT client.channels.get("a") IS RestChannel`;
    const state = `${realtime}\nASSERT client.connection.state == ConnectionState.initialized`;
    const tests = await verdicts({ time, types, state }, '--sdk', sdk);
    for (const { status, reason } of Object.values<{ status; reason }>(tests)) expect(status, reason).to.equal('pass');
  });

  it("gives the SDK the mock platform's storage, with its faults", async () => {
    const refused = 'AWAIT client.push.activate() FAILS WITH error\nASSERT error.message CONTAINS';
    const tests = await verdicts({
      stored: `${activation()}\nAWAIT client.push.activate()\nASSERT storage.dump()["ably.push.deviceId"] == (AWAIT client.device()).id\nASSERT (AWAIT client.device()).platform == "ios"`,
      seeded: `${activation('storage.seed({"ably.push.deviceId": "d1"})')}\nASSERT (AWAIT client.device()).id == "d1"`,
      reads: `${activation('storage.fail_reads = true')}\n${refused} "getItem"`,
      writes: `${activation('storage.fail_writes = true')}\n${refused} "setItem"`,
      hook: `${activation('', 'onOperation: (op) => {\n  IF op.type == "setItem":\n    THROW Error("full: " + op.key)\n}')}\n${refused} "full: ably.push."`,
    });
    for (const { id, status, reason } of Object.values<{ id; status; reason }>(tests))
      expect(status, `${id}: ${reason}`).to.equal('pass');
  });

  it('has no push activation in a browser', async () => {
    const tests = await verdicts(
      { push: `${activation()}\nASSERT (AWAIT client.device()).id IS String` },
      '--adapter',
      'ably-js-browser',
    );
    expect(tests.push.status).to.equal('unsupported');
  });
});
