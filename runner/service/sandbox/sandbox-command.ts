import { serveUntilStopped } from '../../support/index.js';
import { type Sandbox, startSandbox } from './index.js';

const readyMadeApp = {
  keys: [{ capability: { '[*]*': ['*'] } }],
  namespaces: [
    { id: 'persisted', persisted: true },
    { id: 'mutable', mutableMessages: true },
    { id: 'pushenabled', pushEnabled: true },
  ],
};

export function sandboxCommand(flags: { port: string }): Promise<void> {
  return serveUntilStopped(flags.port, (port) => startSandbox({ port }), greeting);
}

function greeting({ port, createApp }: Sandbox): string {
  const key = createApp(readyMadeApp).keys[0]?.keyStr;
  const options = {
    key,
    endpoint: '127.0.0.1',
    port,
    tls: false,
    disableConnectivityCheck: true,
    wsConnectivityCheckUrl: `ws://127.0.0.1:${port}`,
  };
  return `The sandbox is at http://127.0.0.1:${port}
API key: ${key}

ably-js:
  new Ably.Realtime(${JSON.stringify(options)})
ably-python, whose WebSocket ignores the port option, so that each client does one job:
  AblyRest("${key}", endpoint="127.0.0.1", port=${port}, tls=False, use_token_auth=True)
  AblyRealtime("${key}", endpoint="127.0.0.1:${port}", tls=False, connectivity_check_url="http://127.0.0.1:${port}/is-the-internet-up.txt")
ably-go:
  ably.NewRealtime(ably.WithKey("${key}"), ably.WithEndpoint("127.0.0.1"), ably.WithPort(${port}), ably.WithTLS(false), ably.WithInsecureAllowBasicAuthWithoutTLS())

The key allows everything. Its app has the namespaces ${readyMadeApp.namespaces.map(({ id }) => id).join(', ')}.
POST /apps creates more apps. Ctrl-C stops the sandbox and forgets them all.`;
}
