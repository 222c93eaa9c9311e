import { expect } from 'chai';
import { collect, failure, until, useSandbox } from './support.js';

const recipient = { transportType: 'ablyChannel', channel: 'inbox' };
const device = (id) => ({ id, platform: 'ios', formFactor: 'phone', push: { recipient } });

describe('sandbox push', () => {
  const box = useSandbox();
  const admin = () => box.rest().push.admin;

  it('delivers a notification as JSON text', async () => {
    const received = await collect(box.realtime().channels.get('inbox'));
    await admin().publish(recipient, { data: { a: 'b' } });
    await until(() => received.length);
    expect(received[0]).to.include({ name: '__ably_push__', data: '{"data":{"a":"b"}}' });
  });

  it("lists all of a channel's subscriptions with concatFilters, and takes limit=5000", async () => {
    const { channelSubscriptions, deviceRegistrations } = admin();
    await deviceRegistrations.save(device('d'));
    for (const owner of [{ deviceId: 'd' }, { clientId: 'a' }, { clientId: 'b' }])
      await channelSubscriptions.save({ channel: 'push:a', ...owner });
    const size = async (page) => (await page).items.length;
    const list = (params) =>
      size(channelSubscriptions.list({ channel: 'push:a', concatFilters: true, limit: 5000, ...params }));
    expect([await list({}), await list({ deviceId: 'd', clientId: 'a' })]).to.deep.equal([3, 2]);
    expect(await size(deviceRegistrations.list({ limit: 5000 }))).to.equal(1);
    expect(await size(channelSubscriptions.listChannels({ limit: 5000 }))).to.equal(1);
  });

  it('refuses a channel without push, an unknown platform and a payload of unknown fields', async () => {
    expect(await failure(admin().channelSubscriptions.save({ channel: 'a', clientId: 'a' }))).to.include({
      statusCode: 401,
    });
    expect(await failure(admin().deviceRegistrations.save({ ...device('d'), platform: 'abacus' }))).to.include({
      code: 40000,
      statusCode: 400,
    });
    expect(await failure(admin().publish(recipient, { colour: 'red' }))).to.include({ statusCode: 400 });
  });

  it('lets a device change and remove its own registration, and no more, with its identity token', async () => {
    const path = '/push/deviceRegistrations';
    const { token } = (await box.http('POST', path, { ...device('d'), clientId: 'ann' })).body.deviceIdentityToken;
    await box.http('POST', path, device('other'));
    const status = async (method, to, body?) =>
      (await box.http(method, to, body, { authorization: `Bearer ${btoa(token)}` })).status;
    expect(await status('PATCH', `${path}/d`, { push: { recipient: { ...recipient, channel: 'new' } } })).to.equal(200);
    expect(await status('PATCH', `${path}/d`, { clientId: 'bob' })).to.equal(400);
    expect(await status('DELETE', `${path}?deviceId=other`)).to.equal(401);
    expect(await status('POST', '/channels/a/messages', {})).to.equal(401);
    expect(await status('DELETE', `${path}?deviceId=d`)).to.equal(204);
  });
});
