import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { startProxy } from '../../../runner/service/proxy/index.js';
import { background, closer, http, openSession, server, until } from '../../service/proxy/harness.js';
import { project, uts } from '../../support/cli.js';

const fence = (code: string) => `\`\`\`pseudo\n${code.trim()}\n\`\`\`\n`;
const hooks = fence(`
BEFORE ALL TESTS:
  response = POST https://sandbox.realtime.ably-nonprod.net/apps
    WITH body: { "keys": [{}] }
  app = parse_json(response.body)
  api_key = app.keys[0].key_str
  app_id = app.app_id

AFTER ALL TESTS:
  DELETE https://sandbox.realtime.ably-nonprod.net/apps/{app_id}
    WITH Authorization: Basic {api_key}
`);

function spec(tests: Record<string, string>) {
  const sections = Object.entries(tests).map(
    ([name, code]) =>
      `## RSC16 - ${name}\n\n**Test ID**: \`rest/integration/RSC16/${name}-0\`\n\n### Test Steps\n\n${fence(code)}`,
  );
  return project({ 'specs/rest/integration/a.md': ['# A\n\n## Sandbox Setup\n', hooks, ...sections].join('\n') });
}

const rest = 'client = Rest(options: ClientOptions(key: api_key, endpoint: "nonprod:sandbox"))';
const publishes = (name: string) => `
${rest}
AWAIT client.channels.get("${name}").publish("n", "d")
page = AWAIT client.channels.get("${name}").history()
ASSERT page.items.length == 1`;

describe('uts run --endpoint', function () {
  this.timeout(120_000);
  const own = closer();

  /** A separately started `uts sandbox`, behind a proxy session whose log shows what reached it. */
  async function service() {
    const sandbox = await server(own, ['sandbox']);
    const host = `127.0.0.1:${sandbox.port}`;
    const target = { realtimeHost: host, restHost: host, insecure: true };
    const tap = await openSession(own(await startProxy()).port, { target, timeoutMs: 600_000 });
    const endpoint = `http://127.0.0.1:${tap.port}`;
    const requests = () => tap.log('http_request');
    /** Checks that the run created one app and deleted it last, and gives that app's key. */
    async function expectOneAppDeleted() {
      const all = await requests();
      const provisioning = all.filter(({ path }) => path.startsWith('/apps'));
      expect(provisioning.map(({ method }) => method)).to.deep.equal(['POST', 'DELETE']);
      expect(all.at(-1).method).to.equal('DELETE');
      const authorization = all.at(-1).headers.Authorization;
      expect((await http(sandbox.port, 'GET', '/stats', undefined, { authorization })).status).to.be.oneOf([401, 404]);
      return Buffer.from(authorization.slice('Basic '.length), 'base64').toString();
    }
    return { endpoint, tap, requests, expectOneAppDeleted, args: ['run', 'specs', '--endpoint', endpoint] };
  }

  const results = (cwd: string) => JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8'));

  it('creates one app for all workers, proxies to the endpoint, and deletes the app afterwards', async () => {
    const { args, endpoint, expectOneAppDeleted, tap } = await service();
    const cwd = spec({
      one: publishes('one'),
      two: publishes('two'),
      proxied: `
session = create_proxy_session(endpoint: "nonprod:sandbox", rules: [])
client = Realtime(options: ClientOptions(key: api_key, endpoint: "localhost", port: session.proxy_port, tls: false))
AWAIT_STATE client.connection.state == ConnectionState.connected
ASSERT session.get_log()[0].type == "ws_connect"
session.close()`,
    });
    const { code, stdout, stderr } = await uts([...args, '--jobs', '2'], { cwd });
    expect(code, stdout + stderr).to.equal(0);
    expect(results(cwd).tests.map(({ status }) => status)).to.deep.equal(['pass', 'pass', 'pass']);
    expect(results(cwd).service).to.deep.equal({ kind: 'endpoint', endpoint });
    expect(await tap.log('ws_connect')).to.have.length(1);
    await expectOneAppDeleted();
  });

  it('deletes the app on SIGINT', async () => {
    const { args, requests, expectOneAppDeleted } = await service();
    const cwd = spec({ endless: `${publishes('endless')}\nWAIT 100 seconds` });
    const run = own(background(args, { cwd }));
    await until(async () => (await requests()).some(({ method }) => method === 'GET'));
    expect(await run.stop('SIGINT')).to.not.equal(0);
    expect(results(cwd).complete).to.equal(false);
    await expectOneAppDeleted();
  });

  it('writes no key or token to the terminal or to any report', async () => {
    const { args, tap, expectOneAppDeleted } = await service();
    const connected = (options: string) => `
realtime = Realtime(options: ClientOptions(${options}, endpoint: "nonprod:sandbox"))
AWAIT_STATE realtime.connection.state == ConnectionState.connected`;
    const cwd = spec({
      key: `${publishes('key')}\n${connected('key: api_key')}\nASSERT api_key.split(":")[1] == "other"`,
      token: `${rest}\ndetails = AWAIT client.auth.requestToken()\n${connected('token: details.token')}\nASSERT details.token == "other"`,
    });
    const { stdout, stderr } = await uts([...args, '--trace'], { cwd });
    expect(results(cwd).tests.map(({ failure }) => failure?.actual)).to.satisfy(
      (actuals) => actuals.every((actual) => String(actual).includes('***')),
      stdout + stderr,
    );

    const key = await expectOneAppDeleted();
    const [token] = (await tap.log('ws_connect')).flatMap(({ queryParams }) => queryParams.access_token ?? []);
    const files = readdirSync(join(cwd, 'uts-results'), { recursive: true, withFileTypes: true }).filter((f) =>
      f.isFile(),
    );
    const written = [stdout, stderr, ...files.map((f) => readFileSync(join(f.parentPath, f.name), 'utf8'))].join('\n');
    // Pieces too, since a long value may be cut short before it is masked.
    for (const secret of [key.split(':')[1], token.slice(token.indexOf('.') + 1), btoa(key).slice(24)]) {
      for (const piece of secret.match(/.{12}/g)) expect(written).to.not.contain(piece);
    }
  });

  it('gives no pass or fail when the endpoint is down', async () => {
    const { args, tap } = await service();
    await tap.control('DELETE');
    const cwd = spec({ one: publishes('one') });
    expect((await uts(args, { cwd })).code).to.equal(1);
    const [{ status, reason }] = results(cwd).tests;
    expect(status).to.equal('error');
    expect(reason).to.contain('ECONNREFUSED');
  });
});
