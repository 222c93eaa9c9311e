import { endpointOrigin } from '../service/endpoint.js';
import { sandboxHost } from '../service/hosts.js';
import { UsageError } from '../support/usage-error.js';
import { startProxy } from './index.js';

/** Serves the control API until SIGINT or SIGTERM. */
export async function proxyCommand(flags: { port: string; endpoint?: string }): Promise<void> {
  const port = Number(flags.port);
  if (!/^\d+$/.test(flags.port) || port > 65535) {
    throw new UsageError('BAD_PORT', `--port "${flags.port}" is not a port. Give 1 to 65535, or 0 for a free one.`);
  }
  const sandboxOrigin = flags.endpoint === undefined ? undefined : endpointOrigin(flags.endpoint);
  const proxy = await startProxy({ port, sandboxOrigin }).catch((error: NodeJS.ErrnoException) => {
    if (error.syscall !== 'listen') throw error;
    const why = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
    throw new UsageError('PORT_UNAVAILABLE', `Port ${port} ${why}. Choose another with --port, or 0 for a free one.`);
  });
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  const remap = sandboxOrigin ? `\nSessions that target ${sandboxHost} go to ${sandboxOrigin}` : '';
  console.log(`The proxy's control API is at http://127.0.0.1:${proxy.port}${remap}`);
  await stopped;
  await proxy.close();
}
