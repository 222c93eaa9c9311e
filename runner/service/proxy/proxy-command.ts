import { endpointOrigin, sandboxHost } from '../../network/index.js';
import { serveUntilStopped } from '../../support/index.js';
import { startProxy } from './index.js';

/** Serves the control API until SIGINT or SIGTERM. */
export async function proxyCommand(flags: { port: string; endpoint?: string }): Promise<void> {
  const sandboxOrigin = flags.endpoint === undefined ? undefined : endpointOrigin(flags.endpoint);
  const remap = sandboxOrigin ? `\nSessions that target ${sandboxHost} go to ${sandboxOrigin}` : '';
  await serveUntilStopped(
    flags.port,
    (port) => startProxy({ port, sandboxOrigin }),
    (proxy) => `The proxy's control API is at http://127.0.0.1:${proxy.port}${remap}`,
  );
}
