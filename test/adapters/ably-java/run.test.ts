import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { project, uts } from '../../support/cli.js';
import { passing, runSpecs, spec } from '../../support/runs.js';
import { needsJava } from './support.js';

const realtime = (options = '') => `install_mock(MockWebSocket(
  onConnectionAttempt: (conn) => conn.respond_with_success(ProtocolMessage(action: CONNECTED, connectionId: "c",
    connectionDetails: ConnectionDetails(connectionKey: "k")))
))
client = Realtime(options: ClientOptions(key: "app.key:secret", autoConnect: false${options}))
client.connect()
AWAIT_STATE client.connection.state == ConnectionState.connected
`;
const onSandbox = `response = POST https://sandbox.realtime.ably-nonprod.net/apps WITH body: {"keys": [{}]}
client = Realtime(options: ClientOptions(key: parse_json(response.body).keys[0].key_str, endpoint: "nonprod:sandbox"))
AWAIT_STATE client.connection.state == ConnectionState.connected WITH timeout: 50s
ASSERT (AWAIT client.time()) IS NOT null`;

const specs = {
  'specs/realtime/unit/a.md': spec({
    'realtime/unit/RTN3/json-0': `${realtime(', useBinaryProtocol: false')}ASSERT client.connection.id == "c"`,
    'realtime/unit/RTP6e/no-attach-0': `${realtime()}
channel = client.channels.get("a", RealtimeChannelOptions(attachOnSubscribe: false))
AWAIT channel.presence.subscribe((message) => null)
ASSERT channel.state == ChannelState.initialized`,
    'realtime/unit/RTN26/lacks-0': `${realtime()}client.connection.whenState(ConnectionState.connected, (change) => null)
ASSERT client.connection.id == "c"`,
  }),
  'specs/realtime/integration/b.md': spec({
    'realtime/integration/RTN4/adapted-0': onSandbox,
    'realtime/integration/RTN4/as-written-1': onSandbox,
  }),
  'known.md': `<!-- uts-deviations: 2 -->\n\n## Adapted Tests\n\n### hosts\n
- **SDK:** ably-java\n- **Spec point:** TO3k8\n- **Reason:** It must.
- **Workaround:** give \`endpoint\` as the older host options
- \`realtime/integration/RTN4/adapted-0\` is adapted\n`,
};

describe('the ably-java adapter', () => {
  describe('without its tools', () => {
    function run(tools: Record<string, string>) {
      const bin = project(
        Object.fromEntries(Object.entries(tools).map(([name, says]) => [name, `#!/bin/sh\necho ${says}\n`])),
      );
      for (const name of Object.keys(tools)) chmodSync(join(bin, name), 0o755);
      const cwd = project({ 'specs/a.md': spec({ 'rest/unit/RSA7/a-0': passing }) });
      return uts(['run', 'specs', '--adapter', 'ably-java'], {
        cwd,
        env: { PATH: bin, JAVA_HOME: '', UTS_CACHE_DIR: project() },
      });
    }

    for (const [what, tools, message] of [
      ['there is no JDK', {}, /needs a JDK, version 17 or later/],
      ['the JDK is old', { java: 'openjdk 11.0.2' }, /needs a JDK.*java is openjdk 11/],
      ['there is no Maven', { java: 'openjdk 21' }, /needs Maven on the PATH/],
    ] as const) {
      it(`says so when ${what}`, async function () {
        if (process.platform === 'win32') this.skip();
        const { code, stderr } = await run(tools);
        expect(stderr).to.match(message);
        expect(code).to.equal(2);
      });
    }
  });

  describe('with Java installed', function () {
    this.timeout(600_000);
    before(function () {
      needsJava(this);
    });

    it('passes `uts adapter check`', async () => {
      const { code, stdout, stderr } = await uts(['adapter', 'check', 'ably-java']);
      expect(code, stdout + stderr).to.equal(0);
    });

    it('runs on mocks, fails for what the SDK lacks, and reaches the sandbox only by a workaround', async () => {
      const flags = ['--adapter', 'ably-java', '--deviations', 'known.md', '--jobs', '1'];
      const { statuses, stdout } = await runSpecs(specs, flags);
      expect(statuses, stdout).to.deep.equal({
        'json-0': 'pass',
        'no-attach-0': 'pass',
        'lacks-0': 'fail',
        'adapted-0': 'pass',
        'as-written-1': 'fail',
      });
      expect(stdout).to.include('has no Connection.whenState').and.include('has no ClientOptions.endpoint');
    });
  });
});
