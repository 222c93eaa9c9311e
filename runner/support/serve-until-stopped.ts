import { UsageError } from './usage-error.js';

/** Runs a server for a command: starts it on `--port`, prints its greeting, and closes it on SIGINT or SIGTERM. */
export async function serveUntilStopped<Server extends { close(): Promise<void> }>(
  portFlag: string,
  start: (port: number) => Promise<Server>,
  greeting: (server: Server) => string | Promise<string>,
): Promise<void> {
  const port = Number(portFlag);
  if (!/^\d+$/.test(portFlag) || port > 65535) {
    throw new UsageError('BAD_PORT', `--port "${portFlag}" is not a port. Give 1 to 65535, or 0 for a free one.`);
  }
  const server = await start(port).catch((error: NodeJS.ErrnoException) => {
    if (error.syscall !== 'listen') throw error;
    const why = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
    throw new UsageError('PORT_UNAVAILABLE', `Port ${port} ${why}. Choose another with --port, or 0 for a free one.`);
  });
  try {
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    console.log(await greeting(server));
    await stopped;
  } finally {
    await server.close();
  }
}
