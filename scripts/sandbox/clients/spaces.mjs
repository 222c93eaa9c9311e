import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { connect, next } from './connect.mjs';

const { default: Spaces } = createRequire(import.meta.url)('@ably/spaces');
const clients = ['ann', 'bob'].map(connect);
const [ann, bob] = await Promise.all(clients.map((client) => new Spaces(client).get('board')));
const from = (feature, event, wanted) => next((listener) => feature.subscribe(event, listener), wanted);

await bob.enter({ name: 'Bob' });
const entered = from(bob.members, 'enter', ({ clientId }) => clientId === 'ann');
await ann.enter({ name: 'Ann' });
assert.deepEqual((await entered).profileData, { name: 'Ann' });

const moved = from(bob.locations, 'update');
await ann.locations.set({ slide: 3 });
assert.deepEqual((await moved).currentLocation, { slide: 3 });

const locked = from(bob.locks, 'update', ({ status }) => status === 'locked');
await ann.locks.acquire('title');
assert.equal((await locked).member.clientId, 'ann');

// Positions are sent only once the library has seen that someone else is there.
const cursor = from(bob.cursors, 'update');
const moving = setInterval(() => ann.cursors.set({ position: { x: 1, y: 2 } }), 100);
assert.deepEqual((await cursor).position, { x: 1, y: 2 });
clearInterval(moving);
assert.deepEqual(
  Object.values(await bob.cursors.getOthers()).map((other) => other.position),
  [{ x: 1, y: 2 }],
);

const left = from(bob.members, 'leave');
await ann.leave();
assert.equal((await left).clientId, 'ann');
// The library keeps a timer for each member that has left.
process.exit(0);
