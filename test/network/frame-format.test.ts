import { encode } from '@msgpack/msgpack';
import { expect } from 'chai';
import { MockConnection } from '../../runner/network/mock/mock-connection.js';
import { MockWebSocket } from '../../runner/network/mock/mock-websocket.js';
import { Trace } from '../../runner/network/trace.js';

const attach = { action: 10, channel: 'a' };
const text = JSON.stringify(attach);

describe("a frame is decoded by its connection's format", () => {
  for (const [query, kind, data, readable] of [
    ['format=json', 'JSON text', text, true],
    ['format=json', 'JSON bytes', Buffer.from(text), true],
    ['v=2', 'JSON bytes', Buffer.from(text), true],
    ['format=msgpack', 'MessagePack', encode(attach), true],
    ['format=json', 'MessagePack', encode(attach), false],
    ['format=msgpack', 'JSON text', text, false],
    ['format=msgpack', 'JSON bytes', Buffer.from(text), false],
  ]) {
    it(`${readable ? 'reads' : 'refuses'} ${kind} under ${query}`, () => {
      const url = `ws://localhost/?${query}`;
      const seen = [];
      const mock = new MockWebSocket({ onMessageFromClient: (message) => seen.push(message) });
      const receive = () => mock.received(new MockConnection(1, new URL(url), { now: () => 0 }, []), data);
      if (readable) receive();
      else expect(receive).to.throw('cannot be decoded');
      expect(seen).to.deep.equal(readable ? [attach] : []);

      const trace = new Trace();
      trace.add(0, 'out', { type: 'ws.open', id: 1, url, headers: {} });
      trace.add(0, 'out', { type: 'ws.send', id: 1, data });
      expect(trace.entries()[1].summary).to.match(readable ? /^ATTACH/ : /^undecodable/);
    });
  }
});
