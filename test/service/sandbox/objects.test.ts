import Ably from 'ably';
import OlderAbly from 'ably-2.17';
import * as older from 'ably-2.17/liveobjects';
import * as current from 'ably/liveobjects';
import { expect } from 'chai';
import { codeOf, formats, until, useSandbox } from './support.js';

const modes = ['OBJECT_SUBSCRIBE', 'OBJECT_PUBLISH'];
const sdks = { 'ably 2.28': [Ably, current], 'ably 2.17': [OlderAbly, older] };
const rootOf = (box, [sdk, { LiveObjects }], options = {}) =>
  box
    .realtime({ plugins: { LiveObjects }, ...options }, sdk)
    .channels.get('a', { modes })
    .object.get();
const restOf = (box) => box.rest({ plugins: { LiveObjects: current.LiveObjects } }).channels.get('a').object;

for (const format of formats) {
  describe(`sandbox objects in ${format}`, () => {
    const box = useSandbox({ format });

    for (const [name, writer] of Object.entries(sdks)) {
      it(`shows what ${name} writes to clients of both versions, live and by sync`, async () => {
        const { LiveMap, LiveCounter } = writer[1];
        const readers = () =>
          Promise.all(Object.values(sdks).map((sdk) => rootOf(box, sdk, { useBinaryProtocol: format === 'json' })));
        const early = await readers();
        const root = await rootOf(box, writer);
        await root.set(
          'm',
          LiveMap.create({ bytes: Buffer.from([1]), gone: 1, json: { a: [1] }, c: LiveCounter.create(5) }),
        );
        await root.get('m').get('c').increment(2.5);
        await root.get('m').remove('gone');
        await root.get('m').set('bytes', Buffer.from([2]));
        await root.set('done', false);
        for (const reader of [root, ...early, ...(await readers())]) {
          await until(() => reader.get('done').value() === false);
          expect(reader.compact()).to.deep.equal({
            m: { bytes: Buffer.from([2]), json: { a: [1] }, c: 7.5 },
            done: false,
          });
        }
      });
    }

    it('applies REST operations by path, wildcard and id, and reads them back', async () => {
      const rest = restOf(box);
      const root = await rootOf(box, sdks['ably 2.28']);
      const { objectId, ...proof } = await rest.generateObjectId({ counterCreate: { count: 10 } });
      await rest.publish([
        { path: 'votes', mapCreate: { semantics: 'lww', entries: { title: { data: { string: 't' } } } } },
        { path: 'votes.a\\.b', counterCreate: { count: 1 } },
        { objectId, counterCreateWithObjectId: proof },
        { path: 'votes', mapSet: { key: 'c', value: { objectId } } },
      ]);
      const increment = { id: 'once', path: 'votes.*', counterInc: { number: 1 } };
      expect((await rest.publish(increment)).objectIds)
        .to.have.length(2)
        .and.include(objectId);
      await rest.publish(increment);
      const votes = { title: 't', 'a.b': 2, c: 11 };
      expect(await rest.get()).to.deep.equal({ votes });
      expect(await rest.get({ path: 'votes.c', compact: false })).to.deep.equal({
        objectId,
        counter: { data: { number: 11 } },
      });
      await until(() => root.get('votes').get('c').value() === 11);
      expect(root.compact()).to.deep.equal({ votes });
    });

    it('applies nothing of a batch that has a bad operation', async () => {
      const rest = restOf(box);
      const set = { mapSet: { key: 'k', value: { number: 1 } } };
      for (const [bad, code] of [
        [{ objectId: 'root', counterInc: { number: 1 } }, 92000],
        [{ objectId: 'counter:forged@1', counterCreateWithObjectId: { initialValue: '{}', nonce: 'n' } }, 92000],
        [{ objectId: 'map:none@1', ...set }, 92004],
        [{ path: 'none', ...set }, 92005],
        [set, 92006],
        [{ path: 'k', ...set }, 92007],
      ]) {
        expect(await codeOf(rest.publish([{ path: '', ...set }, bad])), JSON.stringify(bad)).to.equal(code);
      }
      expect(await rest.get()).to.deep.equal({});
    });

    it('synchronises several pages of objects, and reads a cycle', async () => {
      const rest = restOf(box);
      await rest.publish(Array.from({ length: 150 }, (_, count) => ({ path: `c${count}`, counterCreate: { count } })));
      const root = await rootOf(box, sdks['ably 2.28']);
      expect([root.size(), root.get('c149').value()]).to.deep.equal([150, 149]);
      await rest.publish({ path: '', mapSet: { key: 'self', value: { objectId: 'root' } } });
      expect((await rest.get()).self).to.deep.equal({ objectId: 'root' });
    });

    it('keeps objects from an attachment without the modes', async () => {
      const socket = await box.connected({}, { channel: 'a' });
      await restOf(box).publish({ path: 'c', counterCreate: { count: 1 } });
      const state = [{ operation: { action: 2, objectId: 'root', mapRemove: { key: 'c' } } }];
      expect((await socket.ask({ action: 19, channel: 'a', msgSerial: 0, state }, 2)).error.code).to.equal(40165);
    });
  });
}

describe('sandbox object tombstones', () => {
  const box = useSandbox({ timings: { orphanedObject: 10, sweepInterval: 10 } });

  it('deletes an object that the root no longer reaches', async () => {
    const root = await rootOf(box, sdks['ably 2.28']);
    for (const key of ['kept', 'dropped']) await root.set(key, current.LiveCounter.create(1));
    const dropped = root.get('dropped').instance();
    await root.remove('dropped');
    await until(() => dropped.value() === 0);
    expect(await codeOf(restOf(box).publish({ objectId: dropped.id, counterInc: { number: 1 } }))).to.equal(92002);

    const socket = await box.connected({}, { channel: 'a', params: { modes: 'object_subscribe' } });
    const objects = (await socket.expect(20)).state.map(({ object }) => object);
    expect(objects.filter(({ tombstone }) => tombstone).map(({ objectId }) => objectId)).to.deep.equal([dropped.id]);
    expect(objects[0].map.entries.dropped.tombstone).to.equal(true);
  });
});
