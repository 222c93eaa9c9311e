import { EventEmitter, on } from 'node:events';
import { createServer } from 'node:http';
import { expect } from 'chai';
import { createProxySession, serviceRequest } from '../../../runner/network/live/client.js';
import { startService } from '../../../runner/run/start-service.js';
import { LiveNetwork } from '../../../runner/network/live/live-network.js';
import { closer, rejection, until, upstream } from '../../service/proxy/harness.js';

const sandbox = 'sandbox.realtime.ably-nonprod.net';
const get = (id, url) =>
  ({ type: 'http.request', id, method: 'GET', url, headers: {}, body: new Uint8Array() }) as const;
const open = (id, url) => ({ type: 'ws.open', id, url, headers: {} }) as const;

describe('LiveNetwork', () => {
  const own = closer();

  async function start() {
    const server = own(await upstream());
    const { address } = own(await startService({ endpoint: `http://127.0.0.1:${server.port}` }));
    const emitter = new EventEmitter();
    const events = on(emitter, 'event');
    const network = own(new LiveNetwork(address, (event) => emitter.emit('event', event)));
    const next = async () => (await events.next()).value[0];
    const ask = (event) => (network.send(event), next());
    return { server, address, network, next, ask };
  }

  it("carries a request for the sandbox's name to the service", async () => {
    const { ask, server } = await start();
    const request = { ...get(1, `https://${sandbox}/a?b=c`), method: 'POST', body: Uint8Array.of(255) };
    const reply = await ask({ ...request, headers: { 'X-Ably-Version': '2', Host: sandbox, 'Content-Length': '1' } });
    expect(reply).to.include({ type: 'http.response', id: 1, status: 201 });
    expect(JSON.parse(Buffer.from(reply.body).toString())).to.include({ method: 'POST', url: '/a?b=c', body: '\xff' });
    expect(server.requests[0].headers).to.include({ 'x-ably-version': '2', host: `127.0.0.1:${server.port}` });
  });

  it('carries text, bytes, pings and the closing handshake', async () => {
    const { ask, next, network, server } = await start();
    expect(await ask(open(1, `wss://${sandbox}/?v=2`))).to.deep.equal({ type: 'ws.opened', id: 1 });
    const [peer] = server.peers;
    for (const data of ['é', Uint8Array.of(1, 2)]) {
      network.send({ type: 'ws.send', id: 1, data });
      const [bytes, binary] = await peer.nextFrame();
      peer.socket.send(bytes, { binary });
      expect(await next()).to.deep.equal({ type: 'ws.frame', id: 1, data });
    }
    peer.socket.ping();
    expect(await next()).to.deep.equal({ type: 'ws.ping', id: 1 });
    const closing = { id: 1, code: 1000, reason: 'bye' };
    expect(await ask({ type: 'ws.close', ...closing })).to.deep.equal({ type: 'ws.closed', ...closing });
  });

  it('reports a dropped socket, a service that is down, and a close before the socket opened', async () => {
    const { ask, next, network, server } = await start();
    network.send(open(1, `wss://${sandbox}/`));
    expect(await ask({ type: 'ws.close', id: 1, code: null, reason: '' })).to.include({
      type: 'ws.closed',
      code: 1006,
    });
    await ask(open(2, `wss://${sandbox}/`));
    await server.close();
    expect(await next()).to.include({ type: 'ws.closed', id: 2, code: 1006 });
    expect(await ask(open(3, `wss://${sandbox}/`))).to.deep.equal({ type: 'ws.error', id: 3, fault: 'refused' });
    expect(await ask(get(4, `https://${sandbox}/`))).to.deep.equal({ type: 'http.error', id: 4, fault: 'refused' });
  });

  it('opens no socket to a loopback port that is not its own', async () => {
    const { ask } = await start();
    let connections = 0;
    const other = own(await upstream(createServer().on('connection', () => connections++)));
    expect(await ask(get(1, `http://localhost:${other.port}/`))).to.include({ fault: 'refused' });
    expect(await ask(open(2, `ws://127.0.0.1:${other.port}/`))).to.include({ fault: 'refused' });
    expect(connections).to.equal(0);
  });

  it('answers connectivity checks in memory, and nothing else at once', async () => {
    const { ask, network } = await start();
    const check = get(1, 'https://internet-up.ably-realtime.com/is-the-internet-up.txt');
    for (const reply of [await ask(check), network.fetchNow(check)]) {
      expect(Buffer.from(reply.body).toString()).to.equal('yes\n');
    }
    expect(await ask(open(2, 'wss://ws-up.ably-realtime.com'))).to.include({ type: 'ws.opened' });
    expect(await ask({ type: 'ws.close', id: 2, code: 1000, reason: '' })).to.include({
      type: 'ws.closed',
      code: 1000,
    });
    expect(() => network.fetchNow(get(3, `https://${sandbox}/time`))).to.throw('cannot be answered');
  });

  it('reaches a proxy session while it is open, and reports its faults', async () => {
    const { ask, address, network, server } = await start();
    const session = await createProxySession(address, {
      rules: [
        { match: { type: 'ws_connect' }, action: { type: 'refuse_connection' }, times: 1 },
        { match: { type: 'http_request', pathContains: '/drop' }, action: { type: 'http_drop' } },
      ],
    });
    const at = `://localhost:${session.port}`;
    expect(await ask(open(1, `ws${at}/`))).to.include({ type: 'ws.error', status: 502 });
    expect(await ask(get(2, `http${at}/drop`))).to.include({ fault: 'reset' });
    expect(await ask(get(3, `https${at}/`))).to.include({ type: 'http.error' });

    const hang = { match: { type: 'http_request' }, action: { type: 'http_delay', delayMs: 3_600_000 }, times: 1 };
    await session.addRules([hang], 'prepend');
    network.send(get(4, `http${at}/slow`));
    await until(async () => (await session.getLog()).some(({ path }) => path === '/slow'));
    network.send({ type: 'http.abort', id: 4 });
    expect(await ask(open(5, `ws${at}/`))).to.deep.equal({ type: 'ws.opened', id: 5 });

    await session.triggerAction({ type: 'close', closeCode: 4000 });
    expect(await ask({ type: 'ws.send', id: 5, data: 'late' })).to.include({ type: 'ws.closed', code: 4000 });
    await Promise.all([session.close(), session.close()]);
    expect(await ask(get(6, `http${at}/`))).to.include({ id: 6, fault: 'refused' });
    expect((await session.getLog()).filter(({ type }) => type === 'ws_connect')).to.have.length(2);
    expect(server.requests).to.deep.equal([]);
  });

  it('drops its sockets on close', async () => {
    const { ask, network, server } = await start();
    await ask(open(1, `wss://${sandbox}/`));
    network.close();
    expect(await server.peers[0].closed).to.equal(1006);
  });

  it("tells a spec's own mistakes from the state of the session", async () => {
    const { address } = await start();
    expect(await rejection(createProxySession(address, { rules: [{}] }))).to.include({ spec: true, status: 400 });
    const control = { method: 'GET', url: `${address.controlOrigin}/health` };
    expect(await rejection(serviceRequest(address, control))).to.include({ spec: true });
    const session = await createProxySession(address);
    expect(await rejection(session.triggerAction({ type: 'close' }))).to.include({ spec: false, status: 409 });
    await session.close();
  });
});
