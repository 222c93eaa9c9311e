import Ably from 'ably';
import OlderAbly from 'ably-2.17';
import { expect } from 'chai';
import { codeOf, collect, formats, until, useSandbox } from './support.js';

const dataOf = (items) => items.map(({ data }) => data);

for (const format of formats) {
  describe(`sandbox messages in ${format}`, () => {
    const box = useSandbox({ format });

    it('carries every payload between SDK versions and formats', async () => {
      const payloads = ['héllo ☃', '', { a: [1, null] }, Buffer.from([0, 255, 128]), undefined];
      const received = await collect(
        box.realtime({ useBinaryProtocol: format === 'json' }, OlderAbly).channels.get('a'),
      );
      const publisher = box.realtime({ clientId: 'ann' });
      const extras = { headers: { n: 1 } };
      const { serials } = await publisher.channels
        .get('a')
        .publish(payloads.map((data) => ({ name: 'n', data, extras })));
      await until(() => received.length === payloads.length);
      expect(dataOf(received)).to.deep.equal(payloads);
      expect(received.map(({ serial }) => serial)).to.deep.equal(serials);
      const { id } = publisher.connection;
      expect(received[1]).to.deep.include({ clientId: 'ann', connectionId: id, id: `${id}:0:1`, extras });
      expect(dataOf((await box.rest().channels.get('a').history({ direction: 'forwards' })).items)).to.deep.equal(
        payloads,
      );
    });

    it('passes encrypted payloads through', async () => {
      const cipher = { key: await Ably.Realtime.Crypto.generateRandomKey() };
      const received = await collect(
        box.realtime({ useBinaryProtocol: format === 'json' }).channels.get('a', { cipher }),
      );
      await box.rest().channels.get('a', { cipher }).publish('n', { secret: 1 });
      await until(() => received.length);
      expect(received[0].data).to.deep.equal({ secret: 1 });
      const [stored] = (await box.http('GET', '/channels/a/messages')).body;
      expect(stored.encoding).to.equal('json/utf-8/cipher+aes-256-cbc/base64');
    });

    it('pages through history in both directions, unmoved by later messages', async () => {
      const channel = box.rest().channels.get('a b/c');
      await channel.publish([1, 2, 3, 4, 5].map((n) => ({ data: `${n}` })));
      const first = await channel.history({ limit: 2 });
      await channel.publish('n', '6');
      const second = await first.next();
      const third = await second.next();
      expect([first, second, third].map(({ items }) => dataOf(items))).to.deep.equal([['5', '4'], ['3', '2'], ['1']]);
      expect(third.isLast()).to.equal(true);
      const forwards = await (await channel.history({ limit: 4, direction: 'forwards' })).next();
      expect(dataOf(forwards.items)).to.deep.equal(['5', '6']);
      expect(dataOf((await forwards.first()).items)).to.deep.equal(['1', '2', '3', '4']);
    });

    it('bounds history by time and by the attach point', async () => {
      const channel = box.realtime().channels.get('a');
      await channel.publish('n', 'before');
      const [{ timestamp }] = (await channel.history()).items;
      await until(() => Date.now() > timestamp);
      await channel.attach();
      await channel.publish('n', 'after');
      expect(dataOf((await channel.history({ untilAttach: true })).items)).to.deep.equal(['before']);
      expect(dataOf((await channel.history({ end: timestamp })).items)).to.deep.equal(['before']);
      expect(dataOf((await channel.history({ start: timestamp + 1 })).items)).to.deep.equal(['after']);
      expect(await codeOf(channel.history({ start: 2, end: 1 }))).to.equal(40003);
      expect(await codeOf(channel.history({ limit: 1001 }))).to.equal(40003);
    });

    it('publishes an id once', async () => {
      const channel = box.rest().channels.get('a');
      const first = await channel.publish({ id: 'x', data: '1' });
      expect(await box.realtime().channels.get('a').publish({ id: 'x', data: '2' })).to.deep.equal(first);
      expect(dataOf((await channel.history()).items)).to.deep.equal(['1']);
      expect(await codeOf(channel.publish([{ id: 'y:0' }, { id: 'z:1' }]))).to.equal(40031);
      expect(await codeOf(channel.publish({ data: '3' }, { _forceNack: 'true' }))).to.equal(40099);
    });

    it('publishes on behalf of a connection', async () => {
      const { key, id } = await box.connected();
      const channel = box.rest().channels.get('a');
      await channel.publish({ connectionKey: key });
      expect((await channel.history()).items[0].connectionId).to.equal(id);
      expect(await codeOf(channel.publish({ connectionKey: `${id}!wrong` }))).to.equal(40006);
    });

    it('reports each channel of a batch', async () => {
      const client = box.rest({ key: box.limitedKey });
      const result = await client.batchPublish({ channels: ['own', 'other'], messages: [{ data: 'x' }] });
      expect(result).to.include({ successCount: 1, failureCount: 1 });
      expect(result.results[0].serials).to.deep.equal([(await client.channels.get('own').history()).items[0].serial]);
      expect(result.results[1]).to.nested.include({ channel: 'other', 'error.code': 40160 });
    });

    it('updates, appends to and deletes a message', async () => {
      const channel = box.realtime({ clientId: 'ann' }).channels.get('mutable:a');
      const received = await collect(channel);
      const [serial] = (await channel.publish('n', 'a')).serials;
      const { versionSerial } = await box
        .rest()
        .channels.get('mutable:a')
        .updateMessage({ serial, data: 'b' }, { description: 'why' });
      await channel.appendMessage({ serial, data: 'c' });
      expect(await channel.getMessage(serial)).to.include({
        name: 'n',
        data: 'bc',
        action: 'message.update',
        clientId: 'ann',
      });
      expect(await codeOf(channel.appendMessage({ serial, data: Buffer.from('c') }))).to.equal(40013);
      await channel.deleteMessage({ serial });
      await until(() => received.length === 4);
      expect(received.map(({ action, data }) => `${action} ${data}`)).to.deep.equal([
        'message.create a',
        'message.update b',
        'message.append c',
        'message.delete bc',
      ]);
      expect(received[1].version).to.include({ serial: versionSerial, description: 'why' });
      expect(dataOf((await channel.getMessageVersions(serial)).items)).to.deep.equal(['a', 'b', 'bc', 'bc']);
      expect((await channel.history()).items.map(({ action }) => action)).to.deep.equal(['message.delete']);
    });

    it('refuses edits without the namespace, the message or the right', async () => {
      const [serial] = (await box.rest({ clientId: 'ann' }).channels.get('mutable:a').publish('n', 'a')).serials;
      const edit = async (clientId) => {
        const token = await box.jwt({
          'x-ably-capability': '{"*":["message-update-own"]}',
          'x-ably-clientId': clientId,
        });
        return box.rest({ token }).channels.get('mutable:a').updateMessage({ serial, data: 'b' });
      };
      expect((await edit('ann')).versionSerial).to.be.a('string');
      expect(await codeOf(edit('bob'))).to.equal(40160);
      expect(await codeOf(edit(undefined))).to.equal(40166);
      expect(await codeOf(box.rest().channels.get('a').updateMessage({ serial }))).to.equal(93002);
      expect(await codeOf(box.rest().channels.get('mutable:b').getMessage(serial))).to.equal(40400);
    });

    it('delivers, lists and summarises annotations', async () => {
      const modes = ['SUBSCRIBE', 'PUBLISH', 'ANNOTATION_SUBSCRIBE', 'ANNOTATION_PUBLISH'];
      const channel = box.realtime({ clientId: 'ann' }).channels.get('mutable:a', { modes });
      const [messages, annotations] = [await collect(channel), await collect(channel.annotations)];
      const [serial] = (await channel.publish('n', 'a')).serials;
      const bob = box.rest({ clientId: 'bob' }).channels.get('mutable:a').annotations;
      for (const method of ['total', 'flag', 'distinct', 'unique', 'multiple']) {
        const type = `t:${method}.v1`;
        await channel.annotations.publish(serial, { type, name: 'x', count: 2 });
        await channel.annotations.publish(serial, { type, name: 'y' });
        await bob.publish(serial, { type, name: 'x' });
        await bob.delete(serial, { type, name: 'x' });
      }
      await until(() => annotations.length === 20 && messages.length === 21);
      const ann = { total: 1, clientIds: ['ann'], clipped: false };
      const counted = (total) => ({
        total,
        clientIds: { ann: total },
        totalUnidentified: 0,
        totalClientIds: 1,
        clipped: false,
      });
      expect(messages[20].action).to.equal('message.summary');
      expect(messages[20].annotations.summary).to.deep.equal({
        't:total.v1': { total: 2 },
        't:flag.v1': ann,
        't:distinct.v1': { x: ann, y: ann },
        't:unique.v1': { y: ann },
        't:multiple.v1': { x: counted(2), y: counted(1) },
      });
      expect((await bob.get(serial, {})).items.map((item) => item.serial)).to.deep.equal(
        annotations.map((item) => item.serial),
      );
      expect(
        await codeOf(box.rest().channels.get('mutable:a').annotations.publish(serial, { type: 't:flag.v1' })),
      ).to.equal(40161);
    });
  });
}

describe('sandbox protocol versions', () => {
  const box = useSandbox();
  const version = (v) => ({ 'x-ably-version': `${v}` });

  it('gives publish results from version 5', async () => {
    for (const v of [2, 4, 5, 6]) {
      const { body } = await box.http('POST', '/channels/a/messages', { data: 'x' }, version(v));
      const ack = await (await box.connected({ v })).ask({ action: 15, channel: 'a', msgSerial: 0, messages: [{}] }, 1);
      expect(['serials' in body, 'res' in ack], `version ${v}`).to.deep.equal([v >= 5, v >= 5]);
    }
  });

  it("shapes a message's version", async () => {
    const [serial] = (await box.http('POST', '/channels/a/messages', { data: 'x' })).body.serials;
    const read = async (v) => (await box.http('GET', '/channels/a/messages', undefined, version(v))).body[0];
    expect(await read(2)).to.have.keys('id', 'timestamp', 'data');
    expect(await read(3)).to.include({ serial, version: serial });
    expect((await read(4)).version).to.include({ serial });
  });

  it('fails a whole batch before version 3', async () => {
    const headers = { ...version(2), authorization: `Basic ${btoa(box.limitedKey)}` };
    expect((await box.http('GET', '/presence?channels=own', undefined, headers)).body).to.deep.equal([
      { channel: 'own', presence: [] },
    ]);
    const { status, body } = await box.http('POST', '/messages', { channels: ['own', 'b'], messages: {} }, headers);
    expect(status).to.equal(400);
    expect(body).to.nested.include({ 'error.code': 40020, 'batchResponse[1].error.code': 40160 });
  });

  it('counts real traffic in both shapes of stats', async () => {
    await box.http('POST', '/channels/a/messages', [{}, {}, {}]);
    const [flat] = (await box.rest().stats({ unit: 'month', direction: 'forwards' })).items;
    expect(flat.entries).to.include({ 'messages.inbound.all.messages.count': 3 });
    const [nested] = (await box.http('GET', '/stats?unit=month&direction=forwards', undefined, version(2))).body;
    expect(nested).to.nested.include({ unit: 'month', intervalId: flat.intervalId, 'inbound.all.messages.count': 3 });
    expect((await box.rest().stats({ end: 1000 })).items).to.deep.equal([]);
  });

  it('refuses versions that it does not speak', async () => {
    expect((await (await box.socket({ v: '1.2' })).expect(9)).error.code).to.equal(40017);
    expect((await box.http('GET', '/time', undefined, version(7))).body.error.code).to.equal(40017);
  });
});
