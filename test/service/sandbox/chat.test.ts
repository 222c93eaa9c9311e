import { expect } from 'chai';
import { collect, until, useSandbox } from './support.js';

describe("sandbox's chat routes", () => {
  const box = useSandbox({ format: 'msgpack' });
  const call = async (clientId, method, path, body?, params = {}) =>
    (await box.rest({ clientId }).request(method, `/chat/v4/rooms/a%2Fb${path}`, 4, params, body)).items;

  it("sends, updates and deletes on the room's channel, once for each idempotency key", async () => {
    const received = await collect(box.realtime().channels.get('a/b::$chat'));
    const twice = async (...request) => (await call('ann', ...request), await call('ann', ...request))[0];
    const sent = await twice('post', '/messages', { text: 'one', headers: { h: 1 } }, { idempotencyKey: 'k' });
    expect(sent).to.deep.include({
      text: 'one',
      clientId: 'ann',
      action: 'message.create',
      headers: { h: 1 },
      metadata: {},
    });
    const path = `/messages/${encodeURIComponent(sent.serial)}`;
    const updated = await twice(
      'put',
      path,
      { message: { text: 'two' }, description: 'typo' },
      { idempotencyKey: 'l' },
    );
    expect(updated).to.nested.include({ text: 'two', serial: sent.serial, 'version.description': 'typo' });
    await call('bob', 'post', `${path}/delete`, {});
    await until(() => received.length >= 3);
    const actions = ['message.create', 'message.update', 'message.delete'];
    expect(received.map(({ action }) => action)).to.deep.equal(actions);
    expect(received[1]).to.deep.include({ name: 'chat.message', data: { text: 'two', metadata: {} } });
    expect((await call('ann', 'get', `${path}/versions`)).map(({ action }) => action)).to.deep.equal(actions);
    expect((await call('ann', 'get', '/messages'))[0]).to.nested.include({
      action: 'message.delete',
      'version.clientId': 'bob',
    });
    expect(await call('ann', 'get', '/occupancy')).to.deep.equal([{ connections: 1, presenceMembers: 0 }]);
  });

  it('sums reactions, and shows a client its own', async () => {
    const [{ serial }] = await call('ann', 'post', '/messages', { text: 'one' });
    const path = `/messages/${encodeURIComponent(serial)}`;
    for (const [clientId, type] of [
      ['ann', 'distinct'],
      ['bob', 'distinct'],
      ['bob', 'unique'],
    ]) {
      await call(clientId, 'post', `${path}/reactions`, { type: `reaction:${type}.v1`, name: '+' });
    }
    await call('bob', 'delete', `${path}/reactions`, undefined, { type: 'reaction:unique.v1' });
    const reactions = (clientIds, clipped) => ({
      unique: {},
      multiple: {},
      distinct: { '+': { total: 2, clientIds, clipped } },
    });
    expect((await call('ann', 'get', path))[0].reactions).to.deep.equal(reactions(['ann', 'bob'], false));
    expect(await call('bob', 'get', `${path}/client-reactions`)).to.deep.equal([reactions(['bob'], true)]);
  });
});
