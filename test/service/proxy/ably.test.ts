import Ably from 'ably';
import { expect } from 'chai';
import { createProxySession, serviceRequest } from '../../../runner/network/live/client.js';
import { startService } from '../../../runner/run/start-service.js';
import { closer, until } from './harness.js';

for (const useBinaryProtocol of [false, true]) {
  describe(`the ably package through the proxy, in ${useBinaryProtocol ? 'MessagePack' : 'JSON'}`, () => {
    const own = closer();

    async function start(rules) {
      const { address } = own(await startService());
      const { body } = await serviceRequest(address, {
        method: 'POST',
        url: 'https://sandbox.realtime.ably-nonprod.net/apps',
        headers: { 'content-type': 'application/json' },
        body: '{"keys":[{}]}',
      });
      const key = JSON.parse(Buffer.from(body).toString()).keys[0].keyStr;
      const session = own(await createProxySession(address, { rules }));
      // Every host that the SDK could try is loopback.
      const options = {
        key,
        useTokenAuth: true,
        useBinaryProtocol,
        endpoint: '127.0.0.1',
        fallbackHosts: ['localhost'],
        port: session.port,
        tls: false,
        transports: ['web_socket'],
        disableConnectivityCheck: true,
        connectivityCheckUrl: `${address.origin}/time`,
        wsConnectivityCheckUrl: address.origin.replace('http', 'ws'),
        disconnectedRetryTimeout: 50,
        logLevel: 0,
      };
      return { session, options };
    }

    it('resumes after a drop, and sends again what was never acknowledged', async () => {
      const { session, options } = await start([
        {
          match: { type: 'ws_frame_to_client', action: 'ACK' },
          action: { type: 'suppress' },
          times: 1,
          comment: 'ack',
        },
      ]);
      const client = own(new Ably.Realtime(options));
      await client.connection.whenState('connected');
      const { id, key } = client.connection;
      const published = client.channels.get('a').publish('n', 'd');
      await until(async () => (await session.getLog()).some(({ ruleMatched }) => ruleMatched === 'ack'));
      await session.triggerAction({ type: 'disconnect' });
      await published;

      const log = await session.getLog();
      expect(client.connection.id).to.equal(id);
      expect(log.findLast(({ type }) => type === 'ws_connect').queryParams.resume).to.equal(key);
      expect(log.filter((e) => e.direction === 'client_to_server' && e.message?.action === 15)).to.have.length(2);
    });

    it('acts on an injected error', async () => {
      const { session, options } = await start([]);
      const client = own(new Ably.Realtime(options));
      await client.connection.whenState('connected');
      const failed = client.connection.once('failed');
      const error = { code: 50000, statusCode: 500, message: 'injected' };
      await session.triggerAction({ type: 'inject_to_client', message: { action: 9, error } });
      expect((await failed).reason.code).to.equal(50000);
    });

    it('retries a publish whose answer was replaced, without a duplicate', async () => {
      const { session, options } = await start([
        {
          match: { type: 'http_request', method: 'POST', pathContains: '/channels/' },
          action: { type: 'http_replace_response', status: 503, body: { error: { code: 50300, statusCode: 503 } } },
          times: 1,
        },
      ]);
      const channel = new Ably.Rest(options).channels.get('a');
      await channel.publish('n', 'd');
      expect((await channel.history()).items.map(({ data }) => data)).to.deep.equal(['d']);
      const posts = (await session.getLog()).filter((e) => e.method === 'POST' && e.path === '/channels/a/messages');
      expect(posts).to.have.length(2);
    });
  });
}
