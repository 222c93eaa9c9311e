import type { Plain } from './plain.js';
import type { Setup } from './walk.js';

export const apiKey = 'app.key:secret';
export const authUrl = 'https://auth.example.com/token';
export const fixedToken = 'fixed-token';
export const channelOptions = {
  params: { rewind: '1' },
  modes: ['PRESENCE', 'PUBLISH', 'SUBSCRIBE', 'PRESENCE_SUBSCRIBE'],
};

const defaultTimeouts = {
  realtimeRequestTimeout: 10_000,
  disconnectedRetryTimeout: 15_000,
  suspendedRetryTimeout: 30_000,
  channelRetryTimeout: 15_000,
  httpRequestTimeout: 10_000,
  fallbackRetryTimeout: 600_000,
};

const ownTimeouts = {
  realtime: {
    realtimeRequestTimeout: 3000,
    disconnectedRetryTimeout: 8000,
    suspendedRetryTimeout: 21_000,
    channelRetryTimeout: 5000,
  },
  rest: { httpRequestTimeout: 2000, fallbackRetryTimeout: 20_000 },
};

export type Timeouts = typeof defaultTimeouts;

export function timeoutsOf(setup: Setup): Timeouts {
  return { ...defaultTimeouts, ...(setup.ownTimeouts && ownTimeouts[setup.client]) };
}

export function fallbackHostsOf(setup: Setup): string[] {
  return [...'abcde'].slice(0, setup.fallbackHosts).map((letter) => `${letter}.example.com`);
}

/** The ClientOptions, but for an authCallback. */
export function clientOptions(setup: Setup): Record<string, Plain> {
  const credentials = { key: { key: apiKey }, url: { authUrl }, token: { token: fixedToken }, callback: {} };
  return {
    ...credentials[setup.auth],
    ...(setup.clientId !== null && { clientId: setup.clientId }),
    ...(setup.client === 'realtime' && { autoConnect: false }),
    useBinaryProtocol: setup.binary,
    fallbackHosts: fallbackHostsOf(setup),
    ...(!setup.queueMessages && { queueMessages: false }),
    ...(!setup.echoMessages && { echoMessages: false }),
    ...(setup.ownTimeouts && ownTimeouts[setup.client]),
  };
}
