import { once } from 'node:events';
import { createServer } from 'node:http';
import RealAbly from 'ably';
import { expect } from 'chai';
import { WebSocketServer } from 'ws';
import { mockAbly } from '../../../runner/entry/mocks/index.js';

// The adapter puts stand-ins where got and ws would be. The SDK has to do the same over them as over real sockets.
describe('the stand-ins for got and ws', () => {
  const connected = { action: 4, connectionId: 'c1', connectionDetails: { connectionKey: 'k1' } };
  const denied = { error: { code: 40160, statusCode: 401, message: 'Denied' } };
  let server;
  let options;

  beforeEach(async () => {
    server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address();
    options = {
      token: 't',
      endpoint: '127.0.0.1',
      port,
      tls: false,
      useBinaryProtocol: false,
      fallbackHosts: [],
      logLevel: 0,
    };
    Object.assign(options, { disableConnectivityCheck: true, transports: ['web_socket'] });
  });
  afterEach(() => {
    server.closeAllConnections();
    server.close();
  });

  const fields = ({ code, statusCode, message }) => ({ code, statusCode, message });

  it('send the same request and report the same HTTP error', async () => {
    const act = (Ably) =>
      new Ably.Rest(options).request('post', '/a b/ü', 3, { q: 'x y&z', n: 1 }, { k: 'v' }, { 'X-Own': '1' });
    let real;
    server.on('request', async (request, response) => {
      real = { url: request.url, headers: request.headers, body: Buffer.concat(await request.toArray()).toString() };
      response.writeHead(401, { 'content-type': 'application/json' }).end(JSON.stringify(denied));
    });
    const { Ably, http } = mockAbly({ http: { onRequest: (request) => request.respondWith(401, denied) } });
    const [overSockets, overMocks] = [await act(RealAbly), await act(Ably)];

    const [{ url, headers, body }] = http.requests;
    expect(url.pathname + url.search).to.equal(real.url);
    expect(real.headers).to.include(headers);
    expect(Buffer.from(body).toString()).to.equal(real.body);
    expect(overMocks).to.include({ statusCode: overSockets.statusCode, errorCode: overSockets.errorCode });
    expect(overMocks.errorCode).to.equal(40160);
  });

  for (const status of [301, 303, 307]) {
    it(`follow a ${status} redirect in the same way`, async () => {
      const act = (Ably) => new Ably.Rest(options).request('post', '/old', 3, {}, { k: 'v' });
      const answer = (path): [number, Record<string, string>] =>
        path === '/old' ? [status, { location: '/new?a=1' }] : [200, { 'content-type': 'application/json' }];
      const real: string[] = [];
      server.on('request', async (request, response) => {
        real.push(`${request.method} ${request.url} ${Buffer.concat(await request.toArray())}`);
        response.writeHead(...answer(request.url)).end('[1]');
      });
      const onRequest = (request) => {
        const [code, headers] = answer(request.url.pathname);
        request.respondWith(code, '[1]', headers);
      };
      const { Ably, http } = mockAbly({ http: { onRequest } });
      expect((await act(Ably)).items).to.eql((await act(RealAbly)).items);
      const sent = http.requests.map(
        ({ method, url, body }) => `${method} ${url.pathname}${url.search} ${Buffer.from(body)}`,
      );
      expect(sent).to.eql(real).and.have.length(2);
    });
  }

  it('time out with the same error', async () => {
    const act = (Ably) => new Ably.Rest({ ...options, httpRequestTimeout: 50 }).time().catch(fields);
    const { Ably, advance } = mockAbly();
    const overMocks = act(Ably);
    await advance(50);
    expect(await overMocks).to.eql(await act(RealAbly));
  });

  const endings = {
    dropped: [(socket) => socket.terminate(), (connection) => connection.simulateDisconnect()],
    closed: [(socket) => socket.close(1000), (connection) => connection.close()],
  };
  for (const [how, [endReal, endMock]] of Object.entries(endings)) {
    it(`report a ${how} socket with the same reason`, async () => {
      async function reason(Ably, end) {
        const client = new Ably.Realtime(options);
        await client.connection.once('connected');
        const disconnected = new Promise((resolve) =>
          client.connection.once('disconnected', (change) => (client.close(), resolve(change))),
        );
        end();
        return fields((await disconnected).reason);
      }
      const sockets = new WebSocketServer({ server }).on('connection', (socket) =>
        socket.send(JSON.stringify(connected)),
      );
      const { Ably, websocket } = mockAbly({
        websocket: { onConnectionAttempt: (attempt) => attempt.respondWithSuccess(connected) },
      });
      expect(await reason(Ably, () => endMock(websocket.activeConnection))).to.eql(
        await reason(RealAbly, () => sockets.clients.forEach(endReal)),
      );
    });
  }
});
