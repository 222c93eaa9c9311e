import { parsePort, serveUntilStopped } from '../../support/index.js';
import { readyMadeApp, type RunningSandbox, startStandalone } from './standalone.js';

export interface SandboxFlags {
  port: string;
  tlsPort: string;
  key?: string;
  maxMemory?: string;
  format: 'text' | 'json';
}

export function sandboxCommand(flags: SandboxFlags): Promise<void> {
  const options = {
    tlsPort: parsePort('--tls-port', flags.tlsPort),
    key: flags.key,
    maxMemory: flags.maxMemory === undefined ? undefined : Number(flags.maxMemory),
  };
  return serveUntilStopped(
    flags.port,
    (port) => startStandalone({ ...options, port }),
    flags.format === 'json' ? (sandbox) => JSON.stringify(sandbox) : greeting,
    { [options.tlsPort]: '--tls-port' },
  );
}

function greeting({ port, tlsPort, caFile, key }: RunningSandbox): string {
  const options = {
    key,
    endpoint: '127.0.0.1',
    port,
    tls: false,
    disableConnectivityCheck: true,
    wsConnectivityCheckUrl: `ws://127.0.0.1:${port}`,
  };
  return `The sandbox is at http://127.0.0.1:${port} and https://127.0.0.1:${tlsPort}
API key: ${key}
CA file: ${caFile}

ably-js:
  new Ably.Realtime(${JSON.stringify(options)})
ably-python, with the CA file in SSL_CERT_FILE. Its WebSocket ignores the port options, so each client does one job:
  AblyRest("${key}", endpoint="127.0.0.1", tls_port=${tlsPort})
  AblyRealtime("${key}", endpoint="127.0.0.1:${tlsPort}", connectivity_check_url="http://127.0.0.1:${port}/is-the-internet-up.txt")
ably-go, with the CA file in SSL_CERT_FILE:
  ably.NewRealtime(ably.WithKey("${key}"), ably.WithEndpoint("127.0.0.1"), ably.WithTLSPort(${tlsPort}))

The key allows everything. Its app has the namespaces ${readyMadeApp.namespaces.map(({ id }) => id).join(', ')}.
POST /apps creates more apps. Ctrl-C stops the sandbox and forgets them all.`;
}
