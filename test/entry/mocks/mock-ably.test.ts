import { expect } from 'chai';
import { mockAbly } from '../../../runner/entry/mocks/index.js';

const key = 'app.key:secret';
const connected = { action: 4, connectionId: 'c1', connectionDetails: { connectionKey: 'k1' } };

describe('mockAbly', () => {
  it('answers REST requests without being stepped', async () => {
    const { Ably, http } = mockAbly({ http: { onRequest: (request) => request.respondWith(201, { serials: ['s'] }) } });
    expect(await new Ably.Rest({ key }).channels.get('orders').publish('new', 'one')).to.eql({ serials: ['s'] });
    expect(http.requests[0].url.pathname).to.equal('/channels/orders/messages');
    expect(http.requests[0].json()[0]).to.include({ name: 'new', data: 'one' });
  });

  it('delivers realtime messages', async () => {
    const { Ably, websocket, settle } = mockAbly({
      websocket: {
        onConnectionAttempt: (connection) => connection.respondWithSuccess(connected),
        onMessageFromClient: ({ channel }, connection) => connection.sendToClient({ action: 11, channel }),
      },
    });
    const received = [];
    await new Ably.Realtime({ key }).channels.get('orders').subscribe(({ data }) => received.push(data));
    websocket.activeConnection.sendToClient({ action: 15, channel: 'orders', messages: [{ data: 'one' }] });
    await settle();
    expect(received).to.eql(['one']);
  });

  it('refuses a key that it would never read', () => {
    expect(() => mockAbly({ htp: {} } as object)).to.throw('no option "htp". Did you mean http?');
    expect(() => mockAbly({ http: { onReqest() {} } as object })).to.throw('Did you mean onRequest?');
    expect(() => mockAbly({ websocket: { onRequest() {} } as object })).to.throw('no option "onRequest"');
    expect(() => mockAbly({ http: { onRequest: 200 } as object })).to.throw('must be a function');
  });

  it('moves the clock only when asked', async () => {
    const { Ably, advance } = mockAbly();
    let outcome = 'pending';
    new Ably.Rest({ key, fallbackHosts: [] }).time().catch(({ code }) => (outcome = code));
    await advance(9999);
    expect(outcome).to.equal('pending');
    await advance(1);
    expect(outcome).to.equal('ETIMEDOUT');
  });
});
