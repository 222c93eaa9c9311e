import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { pythonEnvironment } from '../../../adapters/ably-python/environment.js';
import { packageRoot } from '../../../runner/support/package.js';
import { upstream } from '../../../scripts/upstream.js';
import { project, uts } from '../../support/cli.js';

const added = {
  RestClient: ['greetingFor(visitorName: String, times?: Int) => io String // ZZ1', 'homePort: String // ZZ2'],
  ClientOptions: ['harbourName: String? // ZZ3'],
  ChannelMode: ['TIDE_WATCH'],
};

/** Upstream's whole IDL with the additions, or with no checkout the additions alone. */
function features() {
  const path = join(upstream, 'specifications/features.md');
  const flags = '- `(TR3)` `ProtocolMessage` `Flag` enum has these values\n  - `(TR3zz)` 27: `TIDE_WATCH`\n\n';
  const headings = Object.keys(added).map((type) => `    ${type === 'ChannelMode' ? 'enum' : 'class'} ${type}:\n`);
  const text = existsSync(path) ? readFileSync(path, 'utf8') : `## Interface Definition\n\n${headings.join('\n')}`;
  return (
    flags +
    text.replace(/^ {4}(?:class|enum) (\w+):.*\n/gm, (heading, type) =>
      (added[type] ?? []).reduce((lines, line) => `${lines}      ${line}\n`, heading),
    )
  );
}

const rest = (options = '') => `client = Rest(options: ClientOptions(key: "app.id:secret"${options}))`;
const specs = {
  method: `${rest()}\nASSERT (AWAIT client.greetingFor(times: 2, visitorName: "Ann")) == "AnnAnn"`,
  attribute: `${rest()}\nASSERT client.homePort == "Leith"`,
  option: `
    sent = []
    install_mock(MockHttpClient(onRequest: (req) => {
      sent.append(req)
      req.respond_with(200, [1700000000000])
    }))
    ${rest(', harbourName: "quay.example"')}
    AWAIT client.time()
    ASSERT sent[0].url.host == "quay.example"`,
  value: `
    attaches = []
    mock_ws = MockWebSocket(
      onConnectionAttempt: (conn) => conn.respond_with_success(CONNECTED_MESSAGE),
      onMessageFromClient: (msg) => {
        IF msg.action == ATTACH:
          attaches.append(msg)
          mock_ws.send_to_client(ProtocolMessage(action: ATTACHED, channel: msg.channel))
      }
    )
    install_mock(mock_ws)
    client = Realtime(options: ClientOptions(key: "app.id:secret"))
    AWAIT_STATE client.connection.state == CONNECTED
    AWAIT client.channels.get("c", ChannelOptions(modes: [ChannelMode.tideWatch])).attach()
    ASSERT (attaches[0].flags & Flag.TIDE_WATCH) == 134217728`,
  misspelt: `${rest()}\nASSERT client.homePart == "Leith"`,
};

const checkout = () =>
  project({
    'specifications/features.md': features(),
    'uts/rest/unit/new.md': Object.entries(specs)
      .map(
        ([name, code]) => `## ${name}\n\n**Test ID**: \`rest/unit/ZZ1/${name}-0\`\n\n\`\`\`pseudo\n${code}\n\`\`\`\n`,
      )
      .join('\n'),
  });

function edit(path, ...replacements) {
  const text = replacements.reduce(
    (so, [find, by]) => {
      expect(so, path).to.include(find);
      return so.replace(find, by);
    },
    readFileSync(path, 'utf8'),
  );
  writeFileSync(path, text);
}

const copies = {
  'ably-js'() {
    const sdk = project();
    cpSync(join(packageRoot, 'node_modules/ably/build'), join(sdk, 'build'), { recursive: true });
    cpSync(join(packageRoot, 'node_modules/ably/package.json'), join(sdk, 'package.json'));
    symlinkSync(join(packageRoot, 'node_modules'), join(sdk, 'node_modules'), 'junction');
    const members = 'get homePort() { return "Leith"; } async greetingFor(name, times) { return name.repeat(times); }';
    edit(
      join(sdk, 'build/ably-node.js'),
      [
        'var BaseClient = class {\n  constructor(options) {',
        `$& if (options.harbourName) options = { ...options, endpoint: options.harbourName };`,
      ],
      ['var BaseClient = class {', `$& ${members}`],
      ['var flags = {', '$& TIDE_WATCH: 1 << 27,'],
      ['var channelModes = [', '$& "TIDE_WATCH",'],
    );
    return sdk;
  },
  async 'ably-python'() {
    const python = await pythonEnvironment([], () => {});
    const installed = execFileSync(python, ['-c', 'import ably; print(ably.__path__[0])'], { encoding: 'utf8' }).trim();
    const sdk = project();
    cpSync(installed, join(sdk, 'ably'), { recursive: true });
    const members = `home_port = "Leith"

    async def greeting_for(self, visitor_name, times=1):
        return visitor_name * times

    `;
    edit(join(sdk, 'ably/rest/rest.py'), ['def __init__(self', `${members}$&`]);
    edit(
      join(sdk, 'ably/types/options.py'),
      ['transport_params=None, **kwargs', 'transport_params=None, harbour_name=None, **kwargs'],
      ['super().__init__(**kwargs)', '$&\n        endpoint = harbour_name or endpoint'],
    );
    edit(join(sdk, 'ably/types/channelmode.py'), ['PUBLISH = Flag.PUBLISH', '$&\n    TIDE_WATCH = 1 << 27']);
    return sdk;
  },
};

async function run(...flags) {
  const cwd = checkout();
  const { stderr } = await uts(['run', 'uts', '--jobs', '1', '--no-errata', ...flags], { cwd });
  const path = join(cwd, 'uts-results/results.json');
  expect(existsSync(path), stderr).to.equal(true);
  const { tests } = JSON.parse(readFileSync(path, 'utf8'));
  return Object.fromEntries(tests.map((test) => [/(\w+)-0$/.exec(test.id)?.[1], test]));
}

const declared = ['method', 'attribute', 'option', 'value'];

for (const [adapter, copy] of Object.entries(copies)) {
  describe(`members that only the checkout's IDL declares, on ${adapter}`, function () {
    this.timeout(600_000);
    let sdk;
    before(async function () {
      try {
        sdk = await copy();
      } catch (error) {
        const { code } = error as { code?: string };
        if (process.env.CI || (code !== 'MISSING_TOOLCHAIN' && code !== 'SET_UP_FAILED')) throw error;
        this.skip();
      }
    });

    it('pass on an SDK that has them', async () => {
      const tests = await run('--adapter', adapter, '--sdk', sdk);
      for (const name of declared) expect(tests[name].status, `${name}: ${tests[name].reason}`).to.equal('pass');
    });

    it('fail on the stock SDK, where a name that is declared nowhere is a spec-error', async () => {
      const tests = await run('--adapter', adapter);
      for (const name of declared) expect(tests[name].status, `${name}: ${tests[name].reason}`).to.equal('fail');
      expect(tests.misspelt.status).to.equal('spec-error');
      expect(tests.misspelt.reason).to.contain('Did you mean homePort?');
    });
  });
}

describe("members that only the checkout's IDL declares", () => {
  it('are known to lint', async () => {
    const { stdout } = await uts(['lint', 'uts'], { cwd: checkout() });
    const unknown = stdout
      .split('\n')
      .filter((line) => /\[(unknown-(member|option|name)|wrong-arguments)\]/.test(line));
    expect(unknown).to.have.length(1);
    expect(unknown[0]).to.contain('has no member homePart. Did you mean homePort?');
  });
});
