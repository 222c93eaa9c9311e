import assert from 'node:assert/strict';
import { ChatClient } from '@ably/chat';
import { connect, next } from './connect.mjs';

const clients = ['ann', 'bob'].map(connect);
const options = { occupancy: { enableEvents: true }, messages: { rawMessageReactions: true } };
const [ann, bob] = await Promise.all(clients.map((client) => new ChatClient(client).rooms.get('lobby', options)));
const from = (feature, wanted, method = 'subscribe') => next((listener) => feature[method](listener), wanted);

const crowd = from(bob.occupancy, ({ occupancy }) => occupancy.connections === 2);
await bob.attach();
await ann.attach();
await crowd;

const [created, updated, deleted] = ['created', 'updated', 'deleted'].map((kind) =>
  from(bob.messages, ({ type }) => type === `message.${kind}`),
);
const { serial } = await ann.messages.send({ text: 'hello', metadata: { a: 1 }, headers: { b: 'c' } });
const { text, metadata, headers, clientId } = (await created).message;
assert.deepEqual([text, metadata, headers, clientId], ['hello', { a: 1 }, { b: 'c' }, 'ann']);
await ann.messages.update(serial, { text: 'hello again' }, { description: 'typo' });
assert.equal((await updated).message.version.description, 'typo');

const [summary, raw] = [from(ann.messages.reactions), from(ann.messages.reactions, undefined, 'subscribeRaw')];
await bob.messages.reactions.send(serial, { name: '+1' });
assert.deepEqual((await summary).reactions.distinct['+1'].clientIds, ['bob']);
assert.equal((await raw).reaction.name, '+1');
assert.equal((await bob.messages.reactions.clientReactions(serial)).distinct['+1'].total, 1);
await bob.messages.reactions.delete(serial, { name: '+1' });
assert.deepEqual((await bob.messages.get(serial)).reactions.distinct, {});

const late = connect('cyd');
const cyd = await new ChatClient(late).rooms.get('lobby');
const subscription = cyd.messages.subscribe(() => {});
await cyd.attach();
await ann.messages.send({ text: 'later' });
const texts = ({ items }) => items.map((item) => item.text);
assert.deepEqual(texts(await subscription.historyBeforeSubscribe({})), ['hello again']);
const page = await bob.messages.history({ limit: 1 });
assert.deepEqual([page, await page.next()].flatMap(texts), ['later', 'hello again']);
await ann.messages.delete(serial);
assert.equal((await deleted).message.serial, serial);

const [entered, typing, reaction] = [bob.presence, bob.typing, bob.reactions].map((feature) => from(feature));
await ann.presence.enter({ mood: 'fine' });
assert.deepEqual((await entered).member.data, { mood: 'fine' });
await ann.typing.keystroke();
assert.equal((await typing).change.clientId, 'ann');
await ann.reactions.send({ name: 'wave' });
assert.equal((await reaction).reaction.name, 'wave');
assert.deepEqual(await bob.occupancy.get(), { connections: 3, presenceMembers: 1 });

for (const client of [...clients, late]) client.close();
