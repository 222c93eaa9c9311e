import { encode } from '@msgpack/msgpack';
import { expect } from 'chai';
import fc from 'fast-check';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { useSandbox } from './support.js';

const deep = `${'['.repeat(100_000)}${']'.repeat(100_000)}`;
const unfilledArrays = Buffer.alloc(300_000, Buffer.from([0xdc, 0xff, 0xff]));
const publish = (messages) => ({ action: 15, channel: 'a', msgSerial: 0, messages });

describe('sandbox', () => {
  const box = useSandbox();
  // Nested, so that its hooks run while the sandbox is open.
  describe('with malformed input', () => malformedInput(box));
});

function malformedInput(box) {
  let bystander;

  beforeEach(async () => {
    bystander = await box.connected({ format: 'msgpack' }, { channel: 'a' });
  });
  afterEach('another connection saw none of it, and still works', async () => {
    await bystander.quiet();
    expect((await bystander.ask(publish([{ data: 'fine' }]), 15)).messages[0].data).to.equal('fine');
  });

  for (const [name, frame] of Object.entries({
    'text that is not JSON': '{"action":',
    'a frame that is not an object': 'null',
    'an unknown action': '{"action":99}',
    "the service's own action": '{"action":4}',
    'a field of the wrong type': '{"action":10,"channel":5}',
    'an ATTACH without a channel': '{"action":10}',
    'a publish without a msgSerial': '{"action":15,"channel":"a","messages":[{}]}',
    'deep nesting': `{"action":15,"channel":"a","msgSerial":0,"messages":[{"extras":{"x":${deep}}}]}`,
    'truncated MessagePack': encode(publish([{}])).subarray(0, 9),
    'MessagePack arrays that never fill': unfilledArrays,
    'a MessagePack extension': encode(publish([{ extras: { when: new Date(0) } }])),
  })) {
    it(`fails the connection that sends ${name}`, async () => {
      const socket = await box.connected({ format: typeof frame === 'string' ? 'json' : 'msgpack' });
      socket.ws.send(frame);
      expect((await socket.expect(9)).error).to.include({ code: 80013, statusCode: 400 });
      await socket.closed;
    });
  }

  it('closes the socket of an oversized frame', async () => {
    const socket = await box.connected();
    socket.ws.send('x'.repeat(600_000));
    expect(await socket.closed).to.equal(1009);
  });

  for (const [name, messages, code] of [
    ['no messages', [], 40001],
    ['a name that is not text', [{ data: 'good' }, { name: 5 }], 40001],
    ['a number as data', [{ data: 5 }], 40013],
    ['bad base64', [{ data: '!!', encoding: 'base64' }], 40013],
    ['too many bytes', [{ data: 'x'.repeat(40_000) }, { data: 'x'.repeat(40_000) }], 40009],
    ['too many messages', Array(1001).fill({}), 40034],
  ]) {
    it(`refuses a publish with ${name} and keeps the connection`, async () => {
      const socket = await box.connected();
      expect((await socket.ask(publish(messages), 2)).error.code).to.equal(code);
      await socket.quiet();
      expect((await box.http('POST', '/channels/a/messages', messages)).body.error.code).to.equal(code);
    });
  }

  for (const [name, request, status, code] of [
    ['a body that is not JSON', ['POST', '/channels/a/messages', '{'], 400, 40001],
    ['a deeply nested body', ['POST', '/channels/a/messages', deep], 400, 40001],
    ['bad MessagePack', ['POST', '/messages', unfilledArrays, { 'content-type': 'application/x-msgpack' }], 400, 40001],
    ['an oversized body', ['POST', '/messages', 'x'.repeat(3_000_000)], 413, 40009],
    ['a bad percent escape', ['GET', '/channels/%E0/messages'], 400, 40000],
    ['a bad channel name', ['GET', '/channels/%3A%E2%98%83%0A'], 400, 40010],
    ['a bad Authorization header', ['GET', '/stats', undefined, { authorization: 'Magic' }], 400, 40004],
    ['oversized stats', ['POST', '/stats', 'x'.repeat(3_000_000)], 413, 40009],
    ['oversized object operations', ['POST', '/channels/a/objects', 'x'.repeat(3_000_000)], 413, 40009],
    ['an oversized chat message', ['POST', '/chat/v4/rooms/a/messages', { text: 'x'.repeat(70_000) }], 400, 40009],
    ['oversized headers', ['GET', '/time', undefined, { big: 'x'.repeat(140_000) }], 431, 40009],
    ['a bad app', ['POST', '/apps', { keys: 5 }], 400, 40001],
  ]) {
    it(`answers ${name} with ${code}`, async () => {
      const reply = await box.http(...request);
      expect([reply.status, reply.body.error.code, reply.headers.get('x-ably-errorcode')]).to.deep.equal([
        status,
        code,
        `${code}`,
      ]);
    });
  }

  it('says what it does not implement', async () => {
    for (const request of [
      ['GET', '/sse'],
      ['GET', '/comet/a/b'],
      ['POST', '/apps', { namespaces: [{ id: 'a', batchingEnabled: true }] }],
      ['GET', '/channels/%5Bmeta%5Dlog/messages'],
    ]) {
      const { status, body } = await box.http(...request);
      expect(status).to.be.within(400, 405);
      expect(body.error.message).to.include('does not implement');
    }
  });

  it('survives bytes that are not HTTP, and a body that stops halfway', async () => {
    for (const bytes of [
      '\0\0nonsense\r\n\r\n',
      'POST /apps HTTP/1.1\r\nContent-Length: 99\r\n\r\n{',
      'GET / HTTP/1.1\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n',
    ]) {
      expect(await text(connect(box.port, '127.0.0.1').end(bytes))).to.match(/^HTTP\/1.1 400 .*"code":40000/s);
    }
    expect((await box.http('GET', '/time')).status).to.equal(200);
  });

  // prettier-ignore
  const key = fc.constantFrom(
    'id', 'data', 'encoding', 'extras', 'action', 'version', 'type', 'channels', 'messages', 'keys', 'capability', 'ttl',
    'path', 'objectId', 'mapSet', 'mapCreate', 'counterInc', 'recipient', 'clientId', 'push', 'name', 'presence', '__proto__',
    'constructor', 'inbound', 'all', 'count', 'peak', 'operation', 'text', 'message', 'metadata', 'headers', 'namespaces',
    'state', 'params', 'auth', 'channelSerial',
  );
  const values = [fc.constantFrom(null, true, -1, 1, '', 'b', 'root', 'base64', 'MAP_SET', 'unique')];
  const anything = fc.anything({ key, maxDepth: 3, values });
  /** Fields that get a body past its first check, with anything beside and over them. */
  const around = (fields) =>
    fc.tuple(fields, fc.dictionary(key, anything, { maxKeys: 2 })).map(([sound, noise]) => ({ ...sound, ...noise }));
  const holds = (property, numRuns) => fc.assert(property, { numRuns, seed: 20250203 });

  it('never has an internal error for a body of the wrong shape', async () => {
    const room = '/chat/v4/rooms/b/messages';
    const message = `${room}/${(await box.http('POST', room, { text: 'a' })).body.serial}`;
    const routes = Object.entries({
      'POST /apps': {},
      'POST /messages': { channels: 'b', messages: {} },
      'POST /channels/b/messages': {},
      'POST /channels/b/object': { path: '' },
      'POST /channels/b/objects': { objectId: 'root', operation: 'MAP_SET' },
      'POST /push/publish': { recipient: { clientId: 'b' } },
      'POST /push/deviceRegistrations': {},
      [`POST /keys/${box.key.split(':')[0]}/requestToken`]: {},
      'POST /stats': { intervalId: '2020-01-01:00:00' },
      [`POST ${room}`]: { text: 'b' },
      [`PUT ${message}`]: { message: { text: 'b' } },
      [`POST ${message}/delete`]: {},
      [`POST ${message}/reactions`]: { type: 'multiple', name: 'b' },
    });
    const request = fc
      .constantFrom(...routes)
      .chain(([route, sound]) => fc.tuple(fc.constant(route), fc.oneof(anything, around(fc.constant(sound)))));
    const property = fc.asyncProperty(request, async ([route, value]) => {
      const { status, body } = await box.http(...route.split(' '), JSON.stringify(value));
      return status < 400 || (status < 500 && body.error.statusCode === status);
    });
    await holds(property, 500);
    for (const read of [
      '/stats?v=2',
      '/stats?unit=month',
      room,
      `${message}/versions`,
      `${message}/client-reactions?forClientId=b`,
    ]) {
      expect((await box.http('GET', read)).status, read).to.equal(200);
    }
  });

  it('never has an internal error for a query or a filter of the wrong shape', async () => {
    const name = fc.constantFrom('start', 'end', 'by', 'unit', 'limit', 'cursor', 'type', 'name', 'forClientId', 'v');
    const value = fc.constantFrom(
      '',
      '0',
      '-1',
      '9'.repeat(30),
      '2020-13',
      '2020-02-30',
      '0000-01',
      '9999-12',
      'hour',
      '%',
    );
    const route = fc.constantFrom(
      'GET /stats',
      'GET /chat/v4/rooms/b/messages',
      'GET /chat/v4/rooms/b/occupancy',
      'DELETE /chat/v4/rooms/b/messages/x/reactions',
      'GET /comet/x/recv',
      'GET /comet/%/close',
    );
    await holds(
      fc.asyncProperty(
        route,
        fc.dictionary(name, value),
        async (to, query) => (await box.http(...`${to}?${new URLSearchParams(query)}`.split(' '))).status < 500,
      ),
      150,
    );
    const socket = await box.connected();
    const token = fc.constantFrom(
      'name',
      'headers',
      '.',
      '==',
      '`1`',
      '`',
      '[',
      ']',
      '*',
      '@',
      '|',
      'abs(',
      ')',
      '!',
      '&&',
      '{',
      "'",
    );
    const property = fc.asyncProperty(fc.array(token, { maxLength: 6 }), async (tokens) => {
      socket.send({ action: 10, channel: `[filter=${btoa(tokens.join(''))}]b` });
      const { action, error } = await socket.next();
      return action === 11 || error.code === 40010;
    });
    await holds(property, 150);
    expect((await box.http('POST', '/channels/b/messages', { name: 'b' })).status).to.equal(201);
  });

  it('never has an internal error for a Comet body of the wrong shape', async () => {
    const frame = around(
      fc.record({ action: fc.integer({ min: 0, max: 24 }), channel: fc.constant('b'), msgSerial: fc.nat() }),
    );
    const property = fc.asyncProperty(fc.oneof(anything, fc.array(frame, { maxLength: 3 })), async (value) => {
      const [hello] = (await box.http('GET', '/comet/connect?stream=false')).body;
      const { status, body = [] } = await box.http(
        'POST',
        `/comet/${hello.connectionDetails.connectionKey}/send`,
        JSON.stringify(value),
      );
      return status < 400
        ? body.every(({ error }) => error?.code !== 50000)
        : status < 500 && body.error.statusCode === status;
    });
    await holds(property, 150);
  });
}
