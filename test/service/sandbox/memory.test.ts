import { encode } from '@msgpack/msgpack';
import { expect } from 'chai';
import { setTimeout as sleep } from 'node:timers/promises';
import { closer, http, server } from '../proxy/harness.js';
import { soak } from '../../../scripts/sandbox/publish-load.js';
import { until, useSandbox } from './support.js';

const data = 'x'.repeat(60_000);
const memoryCap = 4 << 20;
const publish = (msgSerial, channel = 'a') => ({
  action: 15,
  channel,
  msgSerial,
  messages: [{ name: `${msgSerial}`, data }],
});

describe("the sandbox's memory cap", () => {
  describe('of 4 MiB', () => {
    const box = useSandbox({ memoryCap, timings: { stalledReader: 60_000 } });
    const history = async (channel) => (await box.http('GET', `/channels/${channel}/messages`)).body;

    it('drops the oldest history of any channel, and tells a client that comes back for it', async () => {
      const socket = await box.connected({ echo: false }, { channel: 'old' });
      for (let n = 0; n < 40; n++) await socket.ask(publish(n, n < 2 ? 'old' : `new${n % 4}`), 1);
      expect(await history('old')).to.deep.equal([]);
      expect((await history('new3'))[0].name).to.equal('39');
      const late = await box.connected({}, { channel: 'old', channelSerial: socket.attached.channelSerial });
      expect(late.attached.error.code).to.equal(90003);
    });

    it('refuses more of what it cannot drop, until some is given up', async () => {
      const set = (key) =>
        box.http('POST', '/channels/o/object', { path: '', mapSet: { key, value: { string: data } } });
      const socket = await box.connected({ echo: false }, { channel: 'p', params: { modes: 'presence' } });
      for (let n = 0; n < 8; n++)
        socket.send({ action: 14, channel: 'p', msgSerial: n, presence: [{ action: 2, clientId: `${n}`, data }] });
      while ((await socket.next()).msgSerial !== 7);
      let [stored, reply] = [0];
      while ((reply = await set(`${stored}`)).status === 201) stored++;
      expect(stored).to.be.within(5, 9);
      expect(reply.body.error).to.include({ code: 40300 }).and.property('message').to.include('memory cap');
      await socket.ask({ action: 7 }, 8);
      expect((await set('more')).status).to.equal(201);
    });

    it('gives back all that a deleted app held', async () => {
      const presence = Array.from({ length: 10 }, (_, n) => ({ clientId: `${n}`, data }));
      const create = () => box.http('POST', '/apps', { channels: [{ name: 'a', presence }] });
      for (let n = 0; n < 5; n++) {
        const { appId, keys } = (await create()).body;
        expect((await create()).status).to.equal(403);
        await box.http('DELETE', `/apps/${appId}`, undefined, { authorization: `Basic ${btoa(keys[0].keyStr)}` });
      }
    });

    it('makes a publisher wait for a slow subscriber, which loses nothing', async () => {
      const [slow, publisher] = [await box.connected({}, { channel: 'a' }), await box.connected()];
      let acknowledged = 0;
      publisher.ws.on('message', () => acknowledged++);
      slow.ws.pause();
      for (let n = 0; n < 500; n++) publisher.send(publish(n));
      for (let before = -1; before !== acknowledged; await sleep(200)) before = acknowledged;
      expect(acknowledged).to.be.below(500);
      slow.ws.resume();
      for (let n = 0; n < 500; n++) expect((await slow.expect(15)).messages[0].name).to.equal(`${n}`);
      await until(() => acknowledged === 500);
    });
  });

  describe('with a subscriber that has stopped reading', () => {
    const box = useSandbox({ memoryCap, timings: { stalledReader: 100 } });

    it('drops its socket and goes on', async () => {
      const [stopped, publisher] = [await box.connected({}, { channel: 'a' }), await box.connected()];
      stopped.ws.pause();
      for (let n = 0; n < 500; n++) await publisher.ask(publish(n), 1);
      stopped.ws.resume();
      expect(await stopped.closed).to.equal(1006);
    });
  });

  describe('by default', () => {
    const own = closer();

    it('fits a 64 MB heap through 2,000 publishes of 60 kB', async function () {
      this.timeout(300_000);
      const key = 'small.heap:secret';
      const { port } = await server(own, ['sandbox', '--key', key], { NODE_OPTIONS: '--max-old-space-size=64' });
      expect(await soak({ port, key, publishes: 2000 })).to.deep.equal({ acknowledged: 2000, delivered: 2000 });
    });

    it('refuses bodies of more values than that heap could hold, but not text that looks like them', async () => {
      const key = 'small.heap:secret';
      const { port } = await server(own, ['sandbox', '--key', key], { NODE_OPTIONS: '--max-old-space-size=64' });
      const call = (method, path, body?, headers?) =>
        http(port, method, `${path}?stream=false&key=${key}`, body, headers);
      const [hello] = (await call('GET', '/comet/connect')).json;
      const send = `/comet/${hello.connectionDetails.connectionKey}/send`;
      const empties = (count) => Array(count).fill({});
      for (const request of [
        [send, empties(4_000_000)],
        ['/apps', { namespaces: empties(600_000) }],
        ['/messages', Buffer.from(encode(empties(2_000_000))), { 'content-type': 'application/x-msgpack' }],
      ]) {
        expect((await call('POST', ...request)).json.error.message).to.match(/more than \d+ values/);
      }
      const frames = Array.from({ length: 20 }, (_, n) => ({
        ...publish(n),
        messages: [{ data: '\\"[{,'.repeat(12_000) }],
      }));
      expect((await call('POST', send, frames)).json.map(({ action }) => action)).to.deep.equal(Array(20).fill(1));
    });
  });
});
