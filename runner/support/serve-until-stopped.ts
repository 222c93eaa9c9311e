import { UsageError } from './usage-error.js';

export function parsePort(flag: string, text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new UsageError('BAD_PORT', `${flag} "${text}" is not a port. Give 1 to 65535, or 0 for a free one.`);
}

/**
 * Runs a server for a command: starts it on `--port`, prints its greeting, and closes it on SIGINT or SIGTERM.
 * `otherFlags` names the flag that chose each of its other ports.
 */
export async function serveUntilStopped<Server extends { close(): Promise<void> }>(
  portFlag: string,
  start: (port: number) => Promise<Server>,
  greeting: (server: Server) => string | Promise<string>,
  otherFlags: Record<number, string> = {},
): Promise<void> {
  const port = parsePort('--port', portFlag);
  const server = await start(port).catch((error: NodeJS.ErrnoException & { port?: number }) => {
    if (error.syscall !== 'listen') throw error;
    const why = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
    const failed = error.port ?? port;
    const flag = (failed && otherFlags[failed]) || '--port';
    throw new UsageError(
      'PORT_UNAVAILABLE',
      `Port ${failed} ${why}. Choose another with ${flag}, or 0 for a free one.`,
    );
  });
  try {
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    console.log(await greeting(server));
    await stopped;
  } finally {
    await server.close();
  }
}
