import { expect } from 'chai';
import { http } from '../proxy/harness.js';
import { failure, useSandbox } from './support.js';

describe('sandbox over HTTP', () => {
  const box = useSandbox();

  it('accepts the fields of real app specs, and says where to connect', async () => {
    const { status, body } = await box.http('POST', '/apps', {
      notes: 'a suite',
      keys: [{ privileged: true, status: 0, capability: null }],
      namespaces: [{ id: 'a', status: 0, batchingEnabled: false }],
      channels: null,
    });
    const { endpoint, port, tls, keys } = body;
    expect([status, endpoint, port, tls]).to.deep.equal([201, '127.0.0.1', box.port, false]);
    await box.realtime({ endpoint, port, tls, key: keys[0].keyStr }).channels.get('a').publish('n', 'there');
  });

  it('fails a connection with a malformed key or token, and asks for no other', async () => {
    let asked = 0;
    const authCallback = (_, done) => done(null, `nonsense-${++asked}`);
    for (const options of [{ key: 'api:key' }, { authCallback }]) {
      expect((await box.realtime(options).connection.once('failed')).reason).to.include({
        code: 40101,
        statusCode: 401,
      });
    }
    expect(asked).to.equal(1);
  });

  it('does not find the app of a JWT with an unknown kid', async () => {
    const token = await box.jwt({}, 'no.such:secret');
    expect(await failure(box.rest({ token }).stats())).to.include({ code: 40400, statusCode: 404 });
  });

  it('refuses a capability with * beside another operation', async () => {
    const request = box.rest().auth.requestToken({ capability: { a: ['publish', '*'] } });
    expect(await failure(request)).to.include({ code: 40000, statusCode: 400 });
  });

  it('answers HEAD as GET, and has no GET for tokens', async () => {
    expect(await box.http('HEAD', '/time')).to.include({ status: 200, body: undefined });
    const reply = await box.rest().request('get', `/keys/${box.key.split(':')[0]}/requestToken`, 3);
    expect(reply).to.include({ statusCode: 404, errorCode: 40400 });
  });

  it('serves a request line with a whole URL', async () => {
    const { status, json } = await http(box.port, 'GET', 'http://localhost:1/time?v=2');
    expect([status, typeof json[0]]).to.deep.equal([200, 'number']);
  });

  it('names the origin and allows credentials, on errors and enveloped preflights too', async () => {
    const origin = 'http://localhost:5173';
    const asked = { origin, 'access-control-request-headers': 'authorization' };
    const preflight = await box.http('OPTIONS', '/stats?envelope=json', undefined, asked);
    expect([preflight.status, preflight.headers.get('access-control-allow-headers')]).to.deep.equal([
      204,
      'authorization',
    ]);
    for (const { headers } of [preflight, await box.http('GET', '/missing', undefined, { origin })]) {
      expect(Object.fromEntries(headers)).to.include({
        'access-control-allow-origin': origin,
        'access-control-allow-credentials': 'true',
      });
    }
  });
});
