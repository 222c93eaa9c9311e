import { expect } from 'chai';
import { once } from 'node:events';
import { collect, formats, until, useSandbox } from './support.js';

const RESUMED = 4;
const message = (msgSerial, data) => ({ action: 15, channel: 'a', msgSerial, messages: [{ data }] });
const enter = { action: 14, channel: 'a', msgSerial: 0, presence: [{ action: 2, clientId: 'ann', data: 'here' }] };

for (const format of formats) {
  describe(`sandbox connections in ${format}`, () => {
    const box = useSandbox({ format });

    it('answers pings and closes for good', async () => {
      expect(await box.realtime().connection.whenState('connected')).to.include({ current: 'connected' });
      const socket = await box.connected();
      expect((await socket.quiet()).id).to.equal('quiet');
      await socket.ask({ action: 7 }, 8);
      const again = await box.connected({ resume: socket.key });
      expect(again.id).not.to.equal(socket.id);
      expect(again.hello.error.code).to.equal(80005);
      expect((await box.connected({ resume: 'nonsense' })).hello.error.code).to.equal(80018);
    });

    it('resumes: replays what was missed, and acknowledges a resent message without repeating it', async () => {
      const first = await box.connected({ echo: false }, { channel: 'a' });
      const ack = await first.ask(message(0, 'own'), 1);
      first.ws.terminate();
      await box.rest().channels.get('a').publish('n', 'missed');

      const second = await box.connected(
        { echo: false, resume: first.key },
        { channel: 'a', channelSerial: first.attached.channelSerial },
      );
      expect(second.id).to.equal(first.id);
      expect(second.key).not.to.equal(first.key);
      expect(second.attached.flags & RESUMED).to.equal(RESUMED);
      expect((await second.expect(15)).messages[0].data).to.equal('missed');
      expect(await second.ask(message(0, 'own'), 1)).to.deep.equal(ack);
      expect((await box.rest().channels.get('a').history()).items).to.have.length(2);
    });

    it('lets a new SDK instance recover a connection and its messages', async () => {
      const first = await box.connected({}, { channel: 'a' });
      await box.rest().channels.get('a').publish('n', 'missed');
      const channelSerials = { a: first.attached.channelSerial };
      const client = box.realtime({
        recover: JSON.stringify({ connectionKey: first.key, msgSerial: 0, channelSerials }),
      });
      const channel = client.channels.get('a');
      const attached = channel.once('attached');
      const received = await collect(channel);
      expect((await attached).resumed).to.equal(true);
      await until(() => received.length);
      expect([client.connection.id, received[0].data]).to.deep.equal([first.id, 'missed']);
      await first.expect(15);
      expect((await first.expect(6)).error.code).to.equal(80016);
      expect((await box.connected({ resume: first.key })).id).not.to.equal(first.id);
    });

    it("does not hand one client's connection to another", async () => {
      const ann = await box.connected({ clientId: 'ann' });
      expect((await box.connected({ clientId: 'bob', resume: ann.key })).hello.error.code).to.equal(80011);
      await ann.quiet();
    });

    it('keeps a member present across a resume', async () => {
      const first = await box.connected({}, { channel: 'a' });
      const [member] = (await first.ask(enter, 14)).presence;
      first.ws.terminate();
      const second = await box.connected({ resume: first.key }, { channel: 'a' });
      expect((await second.expect(16)).presence).to.deep.equal([{ ...member, action: 1 }]);
      await second.ask({ ...enter, msgSerial: 1, presence: [{ ...enter.presence[0], id: member.id }] }, 1);
    });

    it('fails the connections of a deleted app', async () => {
      const socket = await box.connected();
      expect((await box.http('DELETE', `/apps/${box.appId}`)).status).to.equal(204);
      expect((await socket.expect(9)).error.code).to.equal(40400);
      expect((await box.http('GET', '/stats')).status).to.equal(401);
    });
  });
}

describe('sandbox timers', () => {
  const timings = {
    maxIdleInterval: 50,
    remainPresentFor: 20,
    connectionStateTtl: 20,
    retention: 20,
    channelIdle: 20,
    sweepInterval: 10,
  };
  const box = useSandbox({ timings });

  it('sends heartbeats or pings to an idle client', async () => {
    await (await box.connected({ heartbeats: true })).expect(0);
    await once((await box.connected()).ws, 'ping');
  });

  it('synthesises a leave for a connection that stays away, and forgets the connection', async () => {
    const gone = await box.connected({}, { channel: 'a' });
    await gone.ask(enter, 14);
    const watcher = await box.connected({}, { channel: 'a' });
    await watcher.expect(16);
    gone.ws.terminate();
    const [leave] = (await watcher.expect(14)).presence;
    expect(leave).to.include({ action: 3, clientId: 'ann', connectionId: gone.id, data: 'here' });
    expect(leave.id.startsWith(gone.id)).to.equal(false);
    expect((await box.connected({ resume: gone.key })).hello.error.code).to.equal(80005);
  });

  it('expires history unless it is persisted, and then admits the loss of continuity', async () => {
    const first = await box.connected({}, { channel: 'a' });
    await first.ask({ action: 12, channel: 'a' }, 13);
    for (const name of ['persisted:a', 'a']) await box.http('POST', `/channels/${name}/messages`, { data: 'x' });
    await until(async () => (await box.http('GET', '/channels/a/messages')).body.length === 0);
    expect((await box.http('GET', '/channels/persisted:a/messages')).body).to.have.length(1);
    const attached = await first.ask({ action: 10, channel: 'a', channelSerial: first.attached.channelSerial }, 11);
    expect([attached.flags & RESUMED, attached.error.code]).to.deep.equal([0, 90003]);
  });

  it('announces channels on [meta]channel.lifecycle', async () => {
    const client = box.realtime();
    const events = await collect(client.channels.get('[meta]channel.lifecycle'));
    await client.channels.get('a').attach();
    await client.channels.get('a').detach();
    await until(() => events.length === 4);
    expect(
      events.map(({ name, data }) => [name, data.channelId, data.status.occupancy.metrics.connections]),
    ).to.deep.equal([
      ['channel.opened', 'a', 1],
      ['channel.region.active', 'a', 1],
      ['channel.region.inactive', 'a', 0],
      ['channel.closed', 'a', 0],
    ]);
  });
});
