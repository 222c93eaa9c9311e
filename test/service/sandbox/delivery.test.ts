import OlderAbly from 'ably-2.17';
import * as older from 'ably-2.17/liveobjects';
import { LiveObjects } from 'ably/liveobjects';
import { expect } from 'chai';
import { codeOf, collect, formats, until, useSandbox } from './support.js';

const modes = ['OBJECT_SUBSCRIBE', 'OBJECT_PUBLISH'];

for (const format of formats) {
  describe(`sandbox delivery in ${format}`, () => {
    const box = useSandbox({ format });
    const objects = () => box.realtime({ plugins: { LiveObjects } }).channels.get('a', { modes });

    it('filters by name and headers, live and on rewind', async () => {
      const filter = "contains(['hit', 'end'], name) && (name == 'end' || abs(headers.n) > `1`)";
      const derived = (options?) => box.realtime().channels.getDerived('a', { filter }, options);
      const [filtered, plain] = [await collect(derived()), await collect(box.realtime().channels.get('a'))];
      const message = (name, n) => ({ name, data: `${n}`, extras: { headers: { n } } });
      const channel = box.rest().channels.get('a');
      await channel.publish([message('hit', 1), message('hit', 2), message('miss', 3), message('hit', 'text')]);
      await channel.publish([{ name: 'end', data: 'end' }, { data: 'nameless' }]);
      const rewound = await collect(derived({ params: { rewind: '2' } }));
      await until(() => plain.length === 6 && filtered.length >= 2 && rewound.length >= 2);
      for (const received of [filtered, rewound]) expect(received.map(({ data }) => data)).to.deep.equal(['2', 'end']);
      expect(await codeOf(derived().publish('hit', 'no'))).to.equal(40160);
    });

    it('refuses a filter that is not JMESPath, or that could fill the memory', async () => {
      const { channels } = box.realtime();
      for (const filter of [
        'name ==',
        `${'[@,@]|'.repeat(40)}to_string(@)`,
        `${'{a:@,b:@}|'.repeat(40)}@`,
        'join(name, headers.list)',
      ]) {
        expect(await codeOf(channels.getDerived('a', { filter }).attach())).to.equal(40010);
      }
    });

    it('lets a token for [filter]a subscribe to filtered messages and nothing else', async () => {
      const { token } = await box.rest().auth.requestToken({ capability: { '[filter]a': ['subscribe'] } });
      const { channels } = box.realtime({ token });
      await channels.getDerived('a', { filter: 'name' }).attach();
      expect(await codeOf(channels.get('a').attach())).to.equal(40160);
      expect(
        await codeOf(
          box
            .rest({ token })
            .channels.get(`[filter=${btoa('name')}]a`)
            .presence.get(),
        ),
      ).to.equal(40010);
    });

    it('gives a subscriber the whole message before any fragment of it', async () => {
      const subscribe = () => collect(box.realtime().channels.get('mutable:a'));
      const channel = box.rest().channels.get('mutable:a');
      const early = await subscribe();
      const [serial] = (await channel.publish('n', 'a')).serials;
      const late = await subscribe();
      for (const data of ['b', 'c']) await channel.appendMessage({ serial, data });
      await until(() => early.length === 3 && late.length === 2);
      const shown = (received) => received.map(({ action, data }) => `${action} ${data}`);
      expect(shown(early)).to.deep.equal(['message.create a', 'message.append b', 'message.append c']);
      expect(shown(late)).to.deep.equal(['message.update ab', 'message.append c']);
    });

    it('takes operations at /objects, at version 3 and in either spelling', async () => {
      const post = async (body) => (await box.rest().request('post', '/channels/a/objects', 3, {}, body)).items[0];
      const [counter] = (await post({ counterCreate: { count: 1 } })).objectIds;
      await post({ objectId: 'root', mapSet: { key: 'c', value: { objectId: counter } } });
      await post({ operation: 'COUNTER_INC', objectId: counter, data: { number: 2 } });
      await post({ operation: 'MAP_CREATE', path: 'm', data: { s: { string: 'x' } } });
      expect((await objects().object.get()).compact()).to.deep.equal({ c: 3, m: { s: 'x' } });
    });

    it('lets a realtime client clear the root, and no other map', async () => {
      const root = await objects().object.get();
      await root.set('old', 1);
      const socket = await box.connected({ echo: false });
      const clear = (objectId, msgSerial) => ({
        action: 19,
        channel: 'a',
        msgSerial,
        state: [{ operation: { action: 6, objectId, mapClear: {} } }],
      });
      expect((await socket.ask(clear('map:a@1', 0), 2)).error.code).to.equal(92000);
      const { res } = await socket.ask(clear('root', 1), 1);
      await until(() => root.get('old').value() === undefined);
      await root.set('new', 2);
      expect((await objects().object.get()).compact()).to.deep.equal({ new: 2 });
      await socket.ask({ action: 10, channel: 'a', params: { modes: 'object_subscribe' } }, 11);
      expect((await socket.expect(20)).state[0].object.map.clearTimeserial).to.equal(res[0].serials[0]);
    });

    it('splits a large map across sync frames, for the clients that can join it', async () => {
      const content = Object.fromEntries(['a', 'b', 'c'].map((key) => [key, key.repeat(65_535)]));
      const root = await objects().object.get();
      for (const [key, value] of Object.entries(content)) await root.set(key, value);
      const socket = await box.connected({}, { channel: 'a', params: { modes: 'object_subscribe' } });
      const frames = [await socket.expect(20), await socket.expect(20), await socket.expect(20)];
      expect(
        frames.map(({ state, channelSerial }) => [
          state.flatMap(({ object }) => Object.keys(object.map.entries)),
          channelSerial.endsWith(':'),
        ]),
      ).to.deep.equal([
        [['a'], false],
        [['b'], false],
        [['c'], true],
      ]);
      const olderClient = box.realtime({ plugins: { LiveObjects: older.LiveObjects } }, OlderAbly);
      for (const channel of [objects(), olderClient.channels.get('a', { modes })]) {
        expect((await channel.object.get()).compact()).to.deep.equal(content);
      }
    });

    it('reads frames by the format in the URL, and answers PING', async () => {
      const socket = await box.connected({ format: 'json' });
      socket.send({ action: 23, id: 'unasked' });
      socket.ws.send(Buffer.from('{"action":22,"id":"p"}'));
      expect(await socket.next()).to.deep.equal({ action: 23, id: 'p' });
    });
  });
}
