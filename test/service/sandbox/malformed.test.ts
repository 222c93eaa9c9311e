import { encode } from '@msgpack/msgpack';
import { expect } from 'chai';
import fc from 'fast-check';
import { once } from 'node:events';
import { connect } from 'node:net';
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
      ['GET', '/comet/connect'],
      ['POST', '/stats', []],
      ['POST', '/apps', { namespaces: [{ id: 'a', batchingEnabled: true }] }],
      ['GET', '/channels/%5Bmeta%5Dlog/messages'],
      ['GET', '/channels/%5Bfilter=eA==%5Da/messages'],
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
      await once(connect(box.port, '127.0.0.1').end(bytes).resume(), 'close');
    }
    expect((await box.http('GET', '/time')).status).to.equal(200);
  });

  it('never has an internal error for a body of the wrong shape', async () => {
    // prettier-ignore
    const key = fc.constantFrom(
      'id', 'data', 'encoding', 'extras', 'action', 'version', 'type', 'channels', 'messages', 'keys', 'capability', 'ttl',
      'path', 'objectId', 'mapSet', 'mapCreate', 'counterInc', 'recipient', 'clientId', 'push', 'name', 'presence', '__proto__',
    );
    const body = fc.anything({
      key,
      maxDepth: 3,
      values: [fc.constantFrom(null, true, -1, 1, '', 'b', 'root', 'base64')],
    });
    const path = fc.constantFrom(
      ...[
        '/apps',
        '/messages',
        '/channels/b/messages',
        '/channels/b/object',
        '/push/publish',
        '/push/deviceRegistrations',
      ],
      `/keys/${box.key.split(':')[0]}/requestToken`,
    );
    const property = fc.asyncProperty(
      path,
      body,
      async (to, value) => (await box.http('POST', to, JSON.stringify(value))).status < 500,
    );
    await fc.assert(property, { numRuns: 300 });
  });
}
