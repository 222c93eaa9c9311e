import { expect } from 'chai';
import { codeOf, collect, formats, until, useSandbox } from './support.js';

for (const format of formats) {
  describe(`sandbox channels in ${format}`, () => {
    const box = useSandbox({ format });

    it('grants the requested modes that the capability allows', async () => {
      const limited = box.realtime({ key: box.limitedKey }).channels;
      await limited.get('open:a').attach();
      expect(limited.get('open:a').modes).to.deep.equal(['subscribe', 'presence_subscribe']);
      expect(await codeOf(limited.get('open:a').publish('n', 'x'))).to.equal(40160);
      expect(await codeOf(limited.get('closed').attach())).to.equal(40160);
      expect(await codeOf(limited.get('[meta]channel.lifecycle').attach())).to.equal(40160);

      const channel = box
        .realtime()
        .channels.get('a', { modes: ['PUBLISH'], params: { modes: 'subscribe', unknown: '1' } });
      await channel.attach();
      expect(channel).to.deep.include({ modes: ['subscribe'], params: { modes: 'subscribe' } });
      expect(await codeOf(channel.publish('n', 'x'))).to.equal(40165);
    });

    it('sends an attachment only what its modes ask for, and its own presence', async () => {
      const socket = await box.connected({ clientId: 'ann' }, { channel: 'a', params: { modes: 'presence' } });
      const other = box.realtime({ clientId: 'bob' }).channels.get('a');
      await other.publish('n', 'x');
      await other.presence.enter();
      const echo = await socket.ask({ action: 14, channel: 'a', msgSerial: 0, presence: [{ action: 2 }] }, 14);
      expect(echo.presence[0].clientId).to.equal('ann');
    });

    it('rewinds by count or by age, also from the channel name', async () => {
      await box
        .rest()
        .channels.get('a')
        .publish(['1', '2', '3'].map((data) => ({ data })));
      for (const [name, params, expected] of [
        ['a', { rewind: '2' }, ['2', '3']],
        ['a', { rewind: '1m' }, ['1', '2', '3']],
        ['[?rewind=1]a', {}, ['3']],
      ]) {
        const channel = box.realtime().channels.get(name, { params });
        const attached = channel.once('attached');
        const received = await collect(channel);
        expect(await attached).to.include({ hasBacklog: true, resumed: false });
        await until(() => received.at(-1)?.data === '3');
        expect(received.map(({ data }) => data)).to.deep.equal(expected);
      }
      expect(
        await codeOf(
          box
            .realtime()
            .channels.get('a', { params: { rewind: 'soon' } })
            .attach(),
        ),
      ).to.equal(40003);
    });

    it('reports occupancy by REST and in band', async () => {
      const reports = await collect(
        box.realtime().channels.get('a', { params: { occupancy: 'metrics.presenceMembers' } }),
      );
      await box
        .realtime({ clientId: 'ann' })
        .channels.get('a', { modes: ['PRESENCE', 'OBJECT_PUBLISH'] })
        .presence.enter();
      const { channelId, status } = await box.rest().channels.get('a').status();
      expect([channelId, status.isActive]).to.deep.equal(['a', true]);
      expect(status.occupancy.metrics).to.deep.equal({
        connections: 2,
        publishers: 1,
        subscribers: 1,
        presenceConnections: 2,
        presenceMembers: 1,
        presenceSubscribers: 1,
        objectPublishers: 1,
        objectSubscribers: 0,
      });
      await until(() => reports.length === 2);
      expect(reports.map(({ data }) => data.metrics)).to.deep.equal([{ presenceMembers: 0 }, { presenceMembers: 1 }]);
      expect(await codeOf(box.rest({ key: box.limitedKey }).channels.get('a').status())).to.equal(40160);
      expect((await box.http('GET', '/channels?by=id')).body).to.deep.equal(['a']);
      expect(await codeOf(box.rest().channels.get('[meta]channel.lifecycle').publish('n', 'x'))).to.equal(40160);
    });

    it('tracks presence and its history', async () => {
      const events = await collect(box.realtime().channels.get('a').presence);
      const client = box.realtime({ clientId: 'ann' });
      const { presence } = client.channels.get('a');
      await presence.update('1');
      await presence.enter('2');
      await presence.leave();
      await presence.leave();
      await presence.enter({ n: 3 });
      client.close();
      await until(() => events.length === 5);
      const summary = (items) => items.map(({ action, data }) => [action, data]);
      const expected = [
        ['enter', '1'],
        ['update', '2'],
        ['leave', '2'],
        ['enter', { n: 3 }],
        ['leave', { n: 3 }],
      ];
      expect(summary(events)).to.deep.equal(expected);
      expect(
        summary((await box.rest().channels.get('a').presence.history({ direction: 'forwards' })).items),
      ).to.deep.equal(expected);
    });

    it('synchronises a presence set of several pages, up to the limit of the app', async () => {
      const { presence } = box.realtime().channels.get('a');
      await Promise.all(Array.from({ length: 250 }, (_, n) => presence.enterClient(`c${n}`, Buffer.from([n]))));
      expect(await codeOf(presence.enterClient('one too many'))).to.equal(91003);
      const members = await box.realtime().channels.get('a').presence.get();
      expect(members.filter(({ clientId, data }) => clientId === `c${data[0]}`)).to.have.length(250);

      const rest = box.rest();
      expect((await rest.channels.get('a').presence.get({ clientId: 'c7' })).items[0].data).to.deep.equal(
        Buffer.from([7]),
      );
      expect((await rest.batchPresence(['a', 'b'])).results.map((result) => result.presence.length)).to.deep.equal([
        250, 0,
      ]);
    });

    it('refuses presence without a clientId', async () => {
      const socket = await box.connected({}, { channel: 'a' });
      expect(
        (await socket.ask({ action: 14, channel: 'a', msgSerial: 0, presence: [{ action: 2 }] }, 2)).error.code,
      ).to.equal(91000);
    });

    it('administers push devices and subscriptions, and delivers over ablyChannel', async () => {
      const { admin } = box.rest().push;
      const device = (id, recipient) => ({
        id,
        clientId: id,
        platform: 'ios',
        formFactor: 'phone',
        push: { recipient },
      });
      await admin.deviceRegistrations.save(device('near', { transportType: 'ablyChannel', channel: 'inbox' }));
      await admin.deviceRegistrations.save(device('far', { transportType: 'apns', deviceToken: 't' }));
      await admin.channelSubscriptions.save({ channel: 'push:a', deviceId: 'near' });
      await admin.channelSubscriptions.save({ channel: 'push:b', clientId: 'far' });
      expect((await admin.deviceRegistrations.list({ clientId: 'far' })).items.map(({ id }) => id)).to.deep.equal([
        'far',
      ]);
      expect((await admin.channelSubscriptions.listChannels({})).items).to.deep.equal(['push:a', 'push:b']);

      await admin.publish({ clientId: 'near' }, { data: { n: '1' } });
      await box
        .rest()
        .channels.get('push:a')
        .publish({ extras: { push: { data: { n: '2' } } } });
      const { items } = await box.rest().channels.get('inbox').history();
      expect(items.map(({ data }) => JSON.parse(data).data.n)).to.deep.equal(['2', '1']);

      expect(await codeOf(admin.publish({ deviceId: 'far' }, { data: {} }))).to.equal(40000);
      expect(await codeOf(admin.channelSubscriptions.save({ channel: 'plain', clientId: 'far' }))).to.equal(40160);
      expect(await codeOf(admin.deviceRegistrations.save(device('bad', { transportType: 'apns' })))).to.equal(40000);
      await admin.deviceRegistrations.remove('near');
      expect(await codeOf(admin.deviceRegistrations.get('near'))).to.equal(40400);
      expect((await admin.channelSubscriptions.listChannels({})).items).to.deep.equal(['push:b']);
    });
  });
}

describe('sandbox apps and devices', () => {
  const box = useSandbox();

  it('provisions an app with presence fixtures, apart from every other app', async () => {
    const channels = [{ name: 'a', presence: [{ clientId: 'ann', data: '{"n":1}', encoding: 'json' }] }];
    const { status, body } = await box.http('POST', '/apps', { keys: [{}], channels });
    expect([status, body.app_id]).to.deep.equal([201, body.appId]);
    const members = async (key) => (await box.rest({ key }).channels.get('a').presence.get()).items;
    expect((await members(body.keys[0].key_str))[0]).to.deep.include({
      action: 'present',
      clientId: 'ann',
      data: { n: 1 },
    });
    expect(await members(box.key)).to.deep.equal([]);
    expect((await box.http('DELETE', `/apps/${body.appId}`)).status).to.equal(401);
  });

  it('lets a device subscribe only itself', async () => {
    const authorization = `Bearer ${await box.jwt({ 'x-ably-capability': '{"*":["push-subscribe"]}' })}`;
    const device = {
      id: 'd',
      platform: 'android',
      formFactor: 'tv',
      push: { recipient: { transportType: 'fcm', registrationToken: 't' } },
    };
    const { token } = (await box.http('POST', '/push/deviceRegistrations', device, { authorization })).body
      .deviceIdentityToken;
    const subscribe = async (headers) =>
      (
        await box.http(
          'POST',
          '/push/channelSubscriptions',
          { channel: 'push:a', deviceId: 'd' },
          { authorization, ...headers },
        )
      ).body;
    expect((await subscribe({})).error.code).to.equal(40160);
    expect((await subscribe({ 'x-ably-devicetoken': 'wrong' })).error.code).to.equal(40005);
    expect(await subscribe({ 'x-ably-devicetoken': token })).to.deep.equal({ channel: 'push:a', deviceId: 'd' });
  });
});
