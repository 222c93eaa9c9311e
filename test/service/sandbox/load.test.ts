import { expect } from 'chai';
import { formats, useSandbox } from './support.js';

const CONNECTIONS = 500;
const MESSAGES_EACH = 100;
const PER_CHANNEL = 2;

describe('sandbox under load', () => {
  const box = useSandbox();

  it('loses none of 50,000 messages from 500 connections, and keeps their order', async function () {
    this.timeout(300_000);
    const clients = await Promise.all(
      Array.from({ length: CONNECTIONS }, async (_, index) => {
        const channel = `load:${Math.floor(index / PER_CHANNEL)}`;
        return { channel, ...(await box.connected({ format: formats[index % 2] }, { channel })) };
      }),
    );
    for (let msgSerial = 0; msgSerial < MESSAGES_EACH; msgSerial++) {
      for (const { send, channel } of clients)
        send({ action: 15, channel, msgSerial, messages: [{ data: `${msgSerial}` }] });
      if (msgSerial % 20 === 0) await new Promise(setImmediate);
    }

    const inOrder = Array.from({ length: MESSAGES_EACH }, (_, index) => index);
    const orderOnChannel = new Map();
    for (const client of clients) {
      const frames = [];
      while (frames.length < MESSAGES_EACH * (PER_CHANNEL + 1)) frames.push(await client.next());
      await client.quiet();
      expect(frames.filter(({ action }) => action === 1).map(({ msgSerial }) => msgSerial)).to.deep.equal(inOrder);

      const messages = frames.flatMap((frame) => frame.messages ?? []);
      for (const { id } of clients.filter(({ channel }) => channel === client.channel)) {
        expect(
          messages.filter(({ connectionId }) => connectionId === id).map(({ data }) => Number(data)),
        ).to.deep.equal(inOrder);
      }
      const order = messages.map(({ id }) => id).join();
      expect(order).to.equal(orderOnChannel.get(client.channel) ?? order);
      orderOnChannel.set(client.channel, order);
    }
  });

  it('keeps the newest 10,000 messages of a channel', async () => {
    for (let batch = 0; batch < 11; batch++)
      await box.http('POST', '/channels/a/messages', Array(1000).fill({ data: `${batch}` }));
    expect((await box.http('GET', '/channels/a/messages?direction=forwards&limit=1')).body[0].data).to.equal('1');
  });

  it('refuses the 1,001st channel of a connection', async () => {
    const socket = await box.connected();
    for (let n = 0; n <= 1000; n++) socket.send({ action: 10, channel: `c${n}` });
    for (let n = 0; n < 1000; n++) await socket.expect(11);
    expect(await socket.expect(9)).to.nested.include({ channel: 'c1000', 'error.code': 90010 });
  });

  it('replays what is left, with an error, to a client that has missed more than is retained', async () => {
    const publisher = await box.connected({ echo: false }, { channel: 'a' });
    for (let msgSerial = 0; msgSerial <= 10_000; msgSerial++) {
      publisher.send({ action: 15, channel: 'a', msgSerial, messages: [{ data: `${msgSerial}` }] });
    }
    while ((await publisher.expect(1)).msgSerial < 10_000);
    const late = await box.connected({}, { channel: 'a', channelSerial: publisher.attached.channelSerial });
    expect(late.attached.error.code).to.equal(90003);
    expect((await late.expect(15)).messages[0].data).to.equal('1');
  });
});
