import { once } from 'node:events';
import { connect as connectTcp } from 'node:net';
import { networkInterfaces } from 'node:os';
import { expect } from 'chai';
import { closer, dial, openSession, proxied, rejection, until } from './harness.js';

const toClient = (action?, more = {}) => ({ type: 'ws_frame_to_client', action, ...more });
const toServer = (action?, more = {}) => ({ type: 'ws_frame_to_server', action, ...more });
const timer = { type: 'delay_after_ws_connect', delayMs: 1 };
const attach = { action: 10, channel: 'a' };
const attached = { action: 11, channel: 'a' };
const heartbeat = { action: 0 };
const fault = { action: 9, error: { code: 50000 } };

describe('the proxy, on WebSockets', () => {
  const own = closer();

  for (const format of ['json', 'msgpack']) {
    describe(format, () => {
      const query = `format=${format}`;
      const logged = (message) => (format === 'json' ? message : { ...message, _binary: true });
      const withRule = async (match, action, more = {}) => {
        const session = await proxied(own, [{ match, action, ...more }]);
        return { ...session, ...(await session.connect(query)) };
      };

      it('forwards both ways and logs all of it in order', async () => {
        const { connect, log, port } = await proxied(own);
        const { client, server } = await connect(`${query}&key=a%3Ab`);
        client.send(attach);
        expect(await server.next()).to.deep.equal(attach);
        server.send(attached);
        expect(await client.next()).to.deep.equal(attached);
        client.socket.close(4001);
        expect(await server.closed).to.equal(4001);

        expect(server.request.url).to.equal(`/?${query}&key=a%3Ab`);
        const events = await log();
        const times = events.map(({ timestamp }) => timestamp);
        expect(times).to.deep.equal([...new Set(times)].sort());
        for (const time of times) expect(time).to.match(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z$/);
        expect(events).to.deep.equal(
          [
            {
              type: 'ws_connect',
              url: `ws://localhost:${port}/?${query}&key=a%3Ab`,
              queryParams: { format, key: 'a:b' },
            },
            { type: 'ws_frame', direction: 'client_to_server', message: logged(attach) },
            { type: 'ws_frame', direction: 'server_to_client', message: logged(attached) },
            { type: 'ws_disconnect', initiator: 'client' },
          ].map((event, index) => ({ ...event, timestamp: times[index], ruleMatched: null })),
        );
      });

      it('suppresses by action and channel, as many times as asked', async () => {
        const { client, server, log, control } = await withRule(
          toServer('attach', { channel: 'a' }),
          { type: 'suppress' },
          { times: 2, comment: 'lost' },
        );
        const others = [
          { action: 10, channel: 'b' },
          { action: 12, channel: 'a' },
        ];
        for (const message of [attach, ...others, attach, { ...attach, third: true }]) client.send(message);
        expect([await server.next(), await server.next(), await server.next()]).to.deep.equal([
          ...others,
          { ...attach, third: true },
        ]);
        expect((await log('ws_frame')).map((e) => e.ruleMatched)).to.deep.equal(['lost', null, null, 'lost', null]);
        expect((await control('GET')).json.ruleCount).to.equal(0);
      });

      for (const name of ['OBJECT_SYNC', '20']) {
        it(`replaces the second ${name}, and logs the original`, async () => {
          const { client, server, log } = await withRule(toClient(name, { count: 2 }), {
            type: 'replace',
            message: fault,
          });
          for (let i = 0; i < 3; i++) server.send({ action: 20 });
          const received = [await client.next(), await client.next(), await client.next()];
          expect(received).to.deep.equal([{ action: 20 }, fault, { action: 20 }]);
          expect((await log('ws_frame'))[1]).to.deep.include({
            message: logged({ action: 20 }),
            ruleMatched: 'rule-0',
          });
        });
      }

      it("sends a replacement to the original's destination", async () => {
        const { client, server } = await withRule(toServer('ATTACH'), { type: 'replace', message: heartbeat });
        client.send(attach);
        expect(await server.next()).to.deep.equal(heartbeat);
      });

      it('delays a frame, keeping what follows it behind, even the close', async () => {
        const { client, server } = await withRule(toClient('ATTACHED'), { type: 'delay', delayMs: 150 });
        const start = performance.now();
        server.send(attached);
        server.send(heartbeat);
        server.socket.close(4002);
        expect(await client.next()).to.deep.equal(attached);
        expect(performance.now() - start).to.be.above(140);
        expect(await client.next()).to.deep.equal(heartbeat);
        expect(await client.closed).to.equal(4002);
      });

      it('injects before the original', async () => {
        const { client, server, log } = await withRule(toClient('11'), { type: 'inject_to_client', message: fault });
        server.send(attached);
        expect([await client.next(), await client.next()]).to.deep.equal([fault, attached]);
        expect((await log('ws_frame'))[1]).to.deep.include({ message: fault, initiator: 'proxy' });
      });

      const endings = [
        { action: { type: 'disconnect' }, code: 1006 },
        { action: { type: 'close' }, code: 1000 },
        { action: { type: 'close', closeCode: 1011 }, code: 1011 },
        {
          action: { type: 'inject_to_client_and_close', message: fault, closeCode: 4000 },
          code: 4000,
          imperative: 1000,
        },
      ];
      for (const { action, code, imperative = code } of endings) {
        for (const cause of ['frame', 'timer', 'request']) {
          it(`carries out ${action.type} (${code}) on a ${cause}`, async () => {
            const { client, server, control, log } = await withRule(cause === 'timer' ? timer : toClient('11'), action);
            if (cause === 'frame') server.send(attached);
            if (cause === 'request')
              expect((await control('POST', '/actions', action)).json).to.deep.equal({ ok: true });
            if (action.message) expect(await client.next()).to.deep.equal(fault);
            const expected = cause === 'request' ? imperative : code;
            expect(await client.closed).to.equal(expected);
            expect(await server.closed).to.equal(1006);
            const [ended, ...more] = await log('ws_disconnect');
            expect(more).to.deep.equal([]);
            const ruleMatched = { frame: 'rule-0', timer: 'temporal-trigger', request: null }[cause];
            expect(ended).to.include({ initiator: 'proxy', ruleMatched });
            expect(ended.closeCode).to.equal(expected === 1006 ? undefined : expected);
          });
        }
      }

      it('injects on request into the newest live connection', async () => {
        const { connect, control, log } = await proxied(own);
        const [older, newer] = [await connect(query), await connect(query)];
        const request = { type: 'inject_to_client', message: fault };
        await control('POST', '/actions', request);
        expect(await newer.client.next()).to.deep.equal(fault);
        await control('POST', '/actions', { type: 'disconnect' });
        await control('POST', '/actions', { ...request, message: heartbeat });
        expect(await older.client.next()).to.deep.equal(heartbeat);
        expect((await log('action'))[0]).to.deep.include({ initiator: 'proxy', message: request });
      });

      it('silences one direction for good, pings and later connections too', async () => {
        const { client, server, connect, log } = await withRule(
          toClient('11'),
          { type: 'suppress_onwards' },
          { times: 1 },
        );
        server.send(attached);
        await until(async () => (await log('ws_frame')).length === 1);
        for (const ends of [{ client, server }, await connect(query)]) {
          const heard = [];
          ends.client.socket.on('message', () => heard.push('frame')).on('ping', () => heard.push('ping'));
          ends.client.send(attach);
          expect(await ends.server.next()).to.deep.equal(attach);
          ends.server.send(heartbeat);
          ends.server.socket.ping();
          ends.server.socket.close();
          await ends.client.closed;
          expect(heard).to.deep.equal([]);
        }
        expect((await log('ws_frame')).filter((e) => e.direction === 'server_to_client')).to.have.length(1);
      });
    });
  }

  it('forwards pings, and a dropped upstream as a drop', async () => {
    const { connect, log } = await proxied(own);
    const { client, server } = await connect();
    server.socket.ping();
    await once(client.socket, 'ping');
    server.socket.terminate();
    expect(await client.closed).to.equal(1006);
    expect((await log('ws_disconnect'))[0].initiator).to.equal('server');
  });

  it('keeps the other direction moving during a delay', async () => {
    const { connect, log } = await proxied(own, [{ match: toClient(), action: { type: 'delay', delayMs: 3_600_000 } }]);
    const { client, server } = await connect();
    server.send(heartbeat);
    await until(async () => (await log('ws_frame')).length === 1);
    client.send(attach);
    expect(await server.next()).to.deep.equal(attach);
  });

  it('loses nothing and keeps the order when more waits than it will queue', async () => {
    const { connect } = await proxied(own, [{ match: toClient(), action: { type: 'delay', delayMs: 200 }, times: 1 }]);
    const { client, server } = await connect();
    for (let n = 0; n < 300; n++) server.send({ action: 15, n, data: 'x'.repeat(10_000) });
    for (let n = 0; n < 300; n++) expect((await client.next()).n).to.equal(n);
  });

  it('counts for each rule only what no earlier rule took', async () => {
    const { connect, log } = await proxied(own, [
      { match: toClient(), action: { type: 'passthrough' }, times: 1 },
      { match: toClient(undefined, { count: 2 }), action: { type: 'suppress' } },
      { match: toClient(undefined, { count: 2 }), action: { type: 'suppress' } },
    ]);
    const { client, server } = await connect();
    for (const n of [1, 2, 3, 4, 5]) server.send({ action: 15, n });
    expect([await client.next(), await client.next(), await client.next()].map(({ n }) => n)).to.deep.equal([1, 2, 5]);
    expect((await log('ws_frame')).map((e) => e.ruleMatched)).to.deep.equal(['rule-0', null, 'rule-0', 'rule-1', null]);
  });

  it('refuses, or accepts and closes, the connections that match, without dialling', async () => {
    const { port, connect, log, upstream } = await proxied(own, [
      { match: { type: 'ws_connect', queryContains: { resume: '*', v: '2' } }, action: { type: 'refuse_connection' } },
      { match: { type: 'ws_connect', count: 3 }, action: { type: 'accept_and_close', closeCode: 1011 } },
    ]);
    await connect('resume=k&v=3');
    expect((await rejection(connect('resume=k&v=2'))).message).to.contain('502');
    await connect('v=2');
    expect(await (await dial(port)).closed).to.equal(1011);
    expect(upstream.peers).to.have.length(2);
    expect((await log('ws_connect')).map((e) => e.ruleMatched)).to.deep.equal([null, null, null, 'rule-1']);
    expect((await log()).slice(1, 3).map((e) => [e.type, e.initiator, e.ruleMatched])).to.deep.equal([
      ['ws_connect', undefined, null],
      ['ws_disconnect', 'proxy', 'rule-0'],
    ]);
  });

  it('reads JSON in binary frames, and knows PING and PONG by name', async () => {
    const rule = { match: { type: 'ws_frame_to_server', action: 'PONG' }, action: { type: 'suppress' } };
    const { connect, log } = await proxied(own, [rule]);
    const { client, server } = await connect('format=json');
    for (const action of [23, 22]) client.socket.send(Buffer.from(JSON.stringify({ action, id: 'a' })));
    expect(await server.nextFrame()).to.deep.equal([Buffer.from('{"action":22,"id":"a"}'), true]);
    expect((await log('ws_frame')).map((e) => [e.message, e.ruleMatched])).to.deep.equal([
      [{ action: 23, id: 'a' }, 'rule-0'],
      [{ action: 22, id: 'a' }, null],
    ]);
  });

  it('serves a session on ::1 too', async function () {
    if (!Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === '::1'))) this.skip();
    const { port } = await proxied(own);
    expect((await fetch(`http://[::1]:${port}/time`)).status).to.equal(201);
  });

  it('arms a timed rule on each connection until it is used up', async () => {
    const action = { type: 'inject_to_client', message: fault };
    const { connect, control } = await proxied(own, [{ match: timer, action, times: 2 }]);
    expect(await (await connect()).client.next()).to.deep.equal(fault);
    expect(await (await connect()).client.next()).to.deep.equal(fault);
    expect((await control('GET')).json.ruleCount).to.equal(0);
  });

  it('silences the server on a timer', async () => {
    const { connect, log } = await proxied(own, [{ match: timer, action: { type: 'suppress_onwards' } }]);
    const { client, server } = await connect();
    await until(async () => (await log('action')).length > 0);
    server.send(heartbeat);
    server.socket.close();
    expect(await Promise.race([client.next(), client.closed])).to.equal(1005);
    expect((await log('action'))[0]).to.deep.include({ message: { type: 'suppress_onwards' } });
  });

  it('answers 502 when the upstream is down or not named', async () => {
    const { connect, upstream, proxy, target } = await proxied(own);
    const restOnly = await openSession(proxy.port, { target: { restHost: target.restHost, insecure: true } });
    expect((await rejection(dial(restOnly.port))).message).to.contain('502');
    await upstream.close();
    expect((await rejection(connect())).message).to.contain('502');
  });

  it('forwards frames that it cannot decode byte for byte, past any action filter', async () => {
    const { connect, log } = await proxied(own, [{ match: toServer('ATTACH'), action: { type: 'passthrough' } }]);
    const { client, server } = await connect();
    const arrayHeaders = Buffer.from('dcffff'.repeat(100_000), 'hex');
    const nested = `{"a":${'['.repeat(20_000)}${']'.repeat(20_000)}}`;
    for (const data of ['{not json', 'null', nested, Buffer.from([0xc1]), arrayHeaders]) {
      client.socket.send(data);
      expect(await server.nextFrame()).to.deep.equal([Buffer.from(data), typeof data !== 'string']);
    }
    const frames = await log('ws_frame');
    expect(frames[0].message).to.equal('{not json');
    expect(frames.map((e) => e.ruleMatched)).to.deep.equal(Array(5).fill('rule-0'));
  });

  it('ends only the connection that breaks the protocol or the size limit', async () => {
    const { connect, port, upstream } = await proxied(own);
    const [bystander, invalid, large] = [await connect(), await connect(), await connect()];
    invalid.client.socket.send(Buffer.from([0xff]), { binary: false });
    expect(await invalid.client.closed).to.equal(1007);
    large.client.socket.send(Buffer.alloc(16 * 1024 * 1024 + 1));
    expect(await large.client.closed).to.equal(1009);
    await Promise.all([invalid.server.closed, large.server.closed]);

    const keyless = connectTcp(port, '127.0.0.1');
    keyless.write('GET / HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n');
    expect(String((await once(keyless, 'data'))[0])).to.match(/^HTTP\/1.1 400/);
    await upstream.peers.at(-1).closed;

    bystander.client.send(attach);
    expect(await bystander.server.next()).to.deep.equal(attach);
  });
});
