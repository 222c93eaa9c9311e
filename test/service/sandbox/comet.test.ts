import { LiveObjects } from 'ably/liveobjects';
import { expect } from 'chai';
import { startProxy } from '../../../runner/service/proxy/index.js';
import { closer, openSession } from '../proxy/harness.js';
import { collect, until, useSandbox } from './support.js';

for (const stream of [true, false]) {
  describe(`sandbox over Comet, ${stream ? 'streaming' : 'polling'}`, () => {
    const box = useSandbox();
    const own = closer();
    const comet = (given = {}) => box.realtime({ transports: ['comet'], transportParams: { stream }, ...given });

    it('publishes, subscribes, pings and uses presence', async () => {
      const [ann, bob] = [comet({ clientId: 'ann' }), box.realtime()];
      const [here, there] = [ann.channels.get('a'), bob.channels.get('a')];
      const [echoed, heard, presence] = [await collect(here), await collect(there), await collect(there.presence)];
      const sent = [Buffer.from([0, 255]), ...Array.from({ length: 60 }, (_, n) => `${n}\n${'☃'.repeat(19_000)}`)];
      await Promise.all(sent.map((data) => here.publish('n', data)));
      await until(() => echoed.length + heard.length === 2 * sent.length);
      for (const received of [echoed, heard]) expect(received.map(({ data }) => data)).to.deep.equal(sent);
      expect(await ann.connection.ping()).to.be.a('number');

      await here.presence.enter('in');
      ann.close();
      await until(() => presence.length === 2);
      expect(presence.map(({ action }) => action)).to.deep.equal(['enter', 'leave']);
    });

    it('resumes, with what it missed', async () => {
      const client = comet({ disconnectedRetryTimeout: 10 });
      const received = await collect(client.channels.get('a'));
      const { id } = client.connection;
      client.connection.connectionManager.disconnectAllTransports();
      await box.http('POST', '/channels/a/messages', { data: 'missed' });
      await until(() => received.length && client.connection.state === 'connected');
      expect([client.connection.id, received.map(({ data }) => data)]).to.deep.equal([id, ['missed']]);
    });

    it('takes a new token in band, and replaces one that expires', async () => {
      const ttls = [60_000, 1000];
      const client = comet({
        authCallback: (_, done) =>
          box
            .rest()
            .auth.requestToken({ ttl: ttls.shift() })
            .then((token) => done(null, token)),
      });
      await client.connection.whenState('connected');
      const { id } = client.connection;
      const lost = client.connection.once('disconnected');
      await client.auth.authorize();
      expect((await lost).reason.code).to.equal(40142);
      await client.channels.get('a').publish('n', 'again');
      expect(client.connection.id).to.equal(id);
    });

    it('fails with a wrong key, and carries objects with a right one', async () => {
      expect((await comet({ key: `${box.key}x` }).connection.once('failed')).reason.code).to.equal(40101);
      const modes = ['OBJECT_SUBSCRIBE', 'OBJECT_PUBLISH'];
      const root = () => comet({ plugins: { LiveObjects } }).channels.get('a', { modes }).object.get();
      await (await root()).set('n', 1);
      expect((await root()).compact()).to.deep.equal({ n: 1 });
    });

    it('passes through the proxy', async () => {
      const proxy = own(await startProxy());
      const { port } = await openSession(proxy.port, { target: { restHost: `127.0.0.1:${box.port}`, insecure: true } });
      const channel = comet({ port }).channels.get('a');
      const received = await collect(channel);
      await channel.publish('n', 'through');
      await until(() => received[0]?.data === 'through');
    });
  });
}

describe("sandbox's Comet routes", () => {
  const open = async (box) => {
    const [hello] = (await box.http('GET', '/comet/connect?stream=false')).body;
    const base = `/comet/${hello.connectionDetails.connectionKey}`;
    return {
      hello,
      base,
      send: (body) => box.http('POST', `${base}/send`, body),
      recv: () => box.http('GET', `${base}/recv`),
    };
  };

  describe('in use', () => {
    const box = useSandbox();

    it('answers a send with its ACKs and NACKs', async () => {
      const { send } = await open(box);
      const { body } = await send(
        [0, 1].map((msgSerial) => ({ action: 15, channel: 'a', msgSerial, messages: [{ data: msgSerial || 'a' }] })),
      );
      expect(body.map(({ action, msgSerial }) => [action, msgSerial])).to.deep.equal([
        [1, 0],
        [2, 1],
      ]);
    });

    it('keeps the connection after a body that it cannot read, and ends it after a frame that is wrong', async () => {
      const { send, recv } = await open(box);
      for (const [body, code] of [
        ['[', 40001],
        [{ action: 0 }, 40001],
        ['x'.repeat(17 << 20), 40009],
        [[{ id: 'x'.repeat(600_000) }], 40009],
      ]) {
        expect((await send(body)).body.error.code).to.equal(code);
      }
      await send([{ action: 22, id: 'p' }]);
      expect((await recv()).body).to.deep.equal([{ action: 23, id: 'p' }]);
      expect((await send([{ action: 99 }])).body.error.code).to.equal(80013);
      expect((await recv()).body[0]).to.nested.include({ action: 9, 'error.code': 80013 });
      expect((await recv()).status).to.equal(410);
    });

    it("needs credentials of the connection's app", async () => {
      const { base } = await open(box);
      const other = (await box.http('POST', '/apps', {})).body.keys[0].keyStr;
      const close = async (key) =>
        (await box.http('GET', `${base}/close`, undefined, { authorization: `Basic ${btoa(key)}` })).status;
      expect([await close(`${box.key}x`), await close(other), await close(box.key)]).to.deep.equal([401, 410, 204]);
    });

    it('lets a WebSocket take over, which a late close of the old transport leaves alone', async () => {
      const { hello, base } = await open(box);
      const socket = await box.connected({ resume: hello.connectionDetails.connectionKey });
      expect(socket.id).to.equal(hello.connectionId);
      await box.http('GET', `${base}/close`);
      await socket.quiet();
    });
  });

  describe('when idle', () => {
    const box = useSandbox({ timings: { maxIdleInterval: 50, cometAbsence: 1000, connectionStateTtl: 1 } });

    it('sends heartbeats, and gives up on a client that stops asking', async () => {
      const { send, recv } = await open(box);
      expect((await recv()).body[0].action).to.equal(0);
      await send([{ action: 10, channel: 'a' }]);
      const connections = async () => (await box.http('GET', '/channels/a')).body.status.occupancy.metrics.connections;
      expect(await connections()).to.equal(1);
      await until(async () => (await connections()) === 0);
    });
  });
});
