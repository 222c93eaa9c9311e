import { expect } from 'chai';
import { endpointOrigin } from '../../../runner/network/live/endpoint.js';
import { route } from '../../../runner/network/live/route.js';

// Both functions only compute: nothing here opens a socket.
describe('endpointOrigin', () => {
  for (const [endpoint, origin] of Object.entries({
    'nonprod:sandbox': 'https://sandbox.realtime.ably-nonprod.net',
    main: 'https://main.realtime.ably.net',
    'ably.example.test': 'https://ably.example.test',
    'localhost:8443': 'https://localhost:8443',
    localhost: 'https://localhost',
    '::1': 'https://[::1]',
    'http://127.0.0.1:8080/': 'http://127.0.0.1:8080',
  })) {
    it(`reads ${endpoint}`, () => expect(endpointOrigin(endpoint)).to.equal(origin));
  }

  it('refuses anything else, without repeating credentials', () => {
    for (const endpoint of ['', 'a b', 'nonprod:', 'ws://h', 'http://h/path', 'http://u:pw@h', 'http://h?key=pw']) {
      expect(() => endpointOrigin(endpoint))
        .to.throw(/--endpoint .* is not an endpoint/)
        .with.property('message')
        .that.does.not.contain('pw');
    }
  });
});

describe('route', () => {
  const address = {
    endpoint: 'http://127.0.0.1:4001',
    origin: 'http://127.0.0.1:4001',
    provisioningOrigin: 'http://127.0.0.1:4002',
    controlOrigin: 'http://127.0.0.1:4003',
  };
  for (const [request, outcome] of Object.entries({
    'GET https://sandbox.realtime.ably-nonprod.net/time?a=%2F': 'http://127.0.0.1:4001/time?a=%2F',
    'GET wss://sandbox.c.fallback.ably-realtime-nonprod.com:443/?v=2': 'http://127.0.0.1:4001/?v=2',
    'GET http://sandbox-rest.ably.io:80//other.test/': 'http://127.0.0.1:4001//other.test/',
    'GET wss://sandbox-realtime.ably.io': 'http://127.0.0.1:4001/',
    'GET https://sandbox-e-fallback.ably-realtime.com/': 'http://127.0.0.1:4001/',
    'POST https://sandbox.realtime.ably-nonprod.net/apps': 'http://127.0.0.1:4002/apps',
    'DELETE https://sandbox.realtime.ably-nonprod.net/apps/a': 'http://127.0.0.1:4002/apps/a',
    'GET https://sandbox.realtime.ably-nonprod.net/apps/a': 'http://127.0.0.1:4001/apps/a',
    'GET ws://localhost:4001/': 'http://127.0.0.1:4001/',
    'GET https://localhost:4001/': 'https://127.0.0.1:4001/',
    'GET https://internet-up.ably-realtime.com/is-the-internet-up.txt': 'connectivity',
    'GET https://sandbox.realtime.ably-nonprod.net:8080/': 'refused',
    'GET http://localhost:4003/health': 'refused',
    'GET http://localhost/': 'refused',
    'GET file:///x': 'refused',
    'GET https://main.realtime.ably.net/time': 'dns',
    'GET https://sandbox.realtime.ably-nonprod.net.example.test/': 'dns',
    'GET nonsense': 'dns',
  })) {
    it(`${request} → ${outcome}`, () => {
      const [method, url] = request.split(' ');
      const way = route(address, method, url);
      expect(way.kind === 'dial' ? way.url.href : way.kind === 'fault' ? way.fault : way.kind).to.equal(outcome);
    });
  }
});
