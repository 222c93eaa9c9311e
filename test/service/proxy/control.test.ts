import { expect } from 'chai';
import { startProxy } from '../../../runner/service/proxy/index.js';
import { closer, http, openSession, proxied, rejection, until, upstream } from './harness.js';

const frame = { type: 'ws_frame_to_client' };
const suppress = { type: 'suppress' };
const respond = (status) => ({ match: { type: 'http_request' }, action: { type: 'http_respond', status } });

describe("the proxy's control API", () => {
  const own = closer();

  it('creates, describes and deletes a session', async () => {
    const { proxy, target, control, port, connect } = await proxied(own, [respond(204)]);
    expect((await http(proxy.port, 'GET', '/health')).json).to.deep.equal({ ok: true });
    const { sessionId, ...described } = (await control('GET')).json;
    expect(sessionId).to.match(/^[\da-f]{8}$/);
    expect(described).to.deep.equal({ port, target, ruleCount: 1 });

    const { client, server } = await connect();
    const { events } = (await control('DELETE')).json;
    expect(events.map(({ type }) => type)).to.deep.equal(['ws_connect', 'ws_disconnect']);
    await Promise.all([client.closed, server.closed]);
    for (const [method, path] of [['GET'], ['DELETE'], ['GET', '/log'], ['POST', '/rules'], ['POST', '/actions']]) {
      expect((await control(method, path)).status).to.equal(404);
    }
  });

  it('takes the port that is asked for, if it is free', async () => {
    const { proxy, target, control, port } = await proxied(own);
    expect((await http(proxy.port, 'POST', '/sessions', { target, port })).status).to.equal(409);
    await control('DELETE');
    const again = await http(proxy.port, 'POST', '/sessions', { target, port });
    expect([again.status, again.json.proxy]).to.deep.equal([201, { host: `localhost:${port}`, port }]);
  });

  it('appends and prepends rules', async () => {
    const { control, port } = await proxied(own, [respond(401)]);
    expect((await control('POST', '/rules', { rules: [respond(402)] })).json).to.deep.equal({ ruleCount: 2 });
    expect((await http(port, 'GET', '/')).status).to.equal(401);
    await control('POST', '/rules', { rules: [respond(403)], position: 'prepend' });
    expect((await http(port, 'GET', '/')).status).to.equal(403);
  });

  it('expires an idle session', async () => {
    const { control } = await proxied(own, [], { timeoutMs: 50 });
    await until(async () => (await control('GET')).status === 404);
  });

  it('reads a null field as absent', async () => {
    const rule = {
      match: { ...frame, action: null, delayMs: null },
      action: { ...suppress, message: null },
      times: null,
    };
    const { control } = await proxied(own, [rule], { port: null, timeoutMs: null });
    expect((await control('GET')).json.ruleCount).to.equal(1);
  });

  const malformed = {
    'rules[0].match.action: must be a string': { match: { ...frame, action: 0 }, action: suppress },
    'rules[0].match.action: must be a number in a string, or one of': {
      match: { ...frame, action: 'X' },
      action: suppress,
    },
    'rules[0].match.type': { match: { type: 'ws_frame' }, action: suppress },
    'rules[0].match: Unrecognized key: "chanel"': { match: { ...frame, chanel: 'a' }, action: suppress },
    'rules[0].match.count': { match: { ...frame, count: -1 }, action: suppress },
    'rules[0].match': { action: suppress },
    'rules[0].action.type': { match: frame, action: { type: 'explode' } },
    'http_drop does nothing on ws_frame_to_client': { match: frame, action: { type: 'http_drop' } },
    'rules[0].action.message': { match: frame, action: { type: 'replace' } },
    'rules[0].action.closeCode': { match: frame, action: { type: 'close', closeCode: 1006 } },
    'rules[0].action.delayMs': { match: frame, action: { type: 'delay', delayMs: 2 ** 31 } },
    'rules[0].action.status': respond(99),
    'rules[0].action.headers': { ...respond(200), action: { type: 'http_respond', headers: { a: 'b\nc' } } },
    'rules[0].times': { ...respond(200), times: 1.5 },
    'rules[0]': 'suppress',
  };
  for (const [message, rule] of Object.entries(malformed)) {
    it(`refuses a malformed rule: ${message}`, async () => {
      const { proxy, target, control } = await proxied(own);
      const rules = [rule, respond(200)];
      for (const answer of [
        await http(proxy.port, 'POST', '/sessions', { target, rules }),
        await control('POST', '/rules', { rules }),
      ]) {
        expect(answer.status).to.equal(400);
        expect(answer.json.error).to.contain(message);
      }
      expect((await control('GET')).json.ruleCount).to.equal(0);
    });
  }

  it('refuses other bad requests with the status that fits', async () => {
    const { proxy, target, control, connect } = await proxied(own);
    const create = async (body) => (await http(proxy.port, 'POST', '/sessions', body)).status;
    const tooMany = { target, rules: Array(1001).fill(respond(200)) };
    const hostWithPath = { target: { restHost: `${target.restHost}/x` } };
    for (const body of [Buffer.from('{'), [], {}, { target: {} }, { target, port: -1 }, hostWithPath, tooMany]) {
      expect(await create(body)).to.equal(400);
    }
    expect(await create(Buffer.alloc(16 * 1024 * 1024 + 1))).to.equal(413);
    expect((await control('POST', '/rules', { rules: [], position: 'middle' })).status).to.equal(400);
    expect((await control('POST', '/actions', { type: 'disconnect' })).status).to.equal(409);
    await connect();
    expect((await control('POST', '/actions', { type: 'suppress' })).status).to.equal(409);
    expect((await control('POST', '/actions', {})).status).to.equal(400);
    expect((await control('POST', '/actions', { type: 'inject_to_client' })).status).to.equal(400);
    expect((await control('PUT')).status).to.equal(405);
    expect((await http(proxy.port, 'GET', '/nothing')).status).to.equal(404);
  });

  it('keeps forwarding when the log is full, and never passes the log off as whole', async () => {
    const { connect, control } = await proxied(own);
    const { client, server } = await connect();
    for (let n = 0; n < 13; n++) client.send({ action: 15, n, data: 'x'.repeat(1024 * 1024) });
    for (let n = 0; n < 13; n++) expect((await server.next()).n).to.equal(n);
    expect((await control('GET', '/log')).status).to.equal(507);
    expect((await control('DELETE')).json.truncated).to.equal(true);
  });

  it("forwards nowhere but to the service when it is a run's own", async () => {
    const server = own(await upstream());
    const proxy = own(await startProxy({ sandboxOrigin: `http://127.0.0.1:${server.port}`, sandboxOnly: true }));
    const refusal = await rejection(openSession(proxy.port, { target: { restHost: `127.0.0.1:${server.port}` } }));
    expect(refusal.message).to.contain('forwards only to');
  });
});
