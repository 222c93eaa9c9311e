import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { type AddressInfo, createServer as createTcpServer, type Socket } from 'node:net';
import type { HeaderList } from '../sdk/index.js';
import { type Answer, BodyTooLarge, headersOf, jsonAnswer, readBody } from '../network/index.js';

const backlog = 4096;

export interface Listener {
  port: number;
  /** Frees the port and drops every connection. */
  close(): Promise<void>;
}

export interface Received {
  method: string;
  /** Without the query. */
  path: string;
  headers: HeaderList;
  body: Buffer;
}

/** Binds 127.0.0.1 and, where there is one, ::1, since `localhost` may be either. Port 0 takes a free one. */
export async function listen(server: Server, port: number): Promise<Listener> {
  // The server's own list leaves out sockets that have been upgraded.
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  // The server never closes an idle connection, which a client might be just about to use.
  server.keepAliveTimeout = 0;
  const ipv6 = createTcpServer({ allowHalfOpen: true, noDelay: true }, (socket) => server.emit('connection', socket));
  const close = async (): Promise<void> => {
    const closed = [server, ipv6].map((each) => new Promise((resolve) => each.close(resolve)));
    for (const socket of sockets) socket.destroy();
    await Promise.all(closed);
  };
  for (;;) {
    await once(server.listen({ port, host: '127.0.0.1', backlog }), 'listening');
    const bound = (server.address() as AddressInfo).port;
    try {
      await once(ipv6.listen({ port: bound, host: '::1', backlog }), 'listening');
    } catch (error) {
      // Any other error means that the machine has no IPv6.
      if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') {
        await close();
        if (port === 0) continue;
        throw error;
      }
    }
    return { port: bound, close };
  }
}

/** Serves whole requests with whole answers. If `handle` throws, the answer is a 500. */
export function serve(port: number, handle: (request: Received) => Promise<Answer>): Promise<Listener> {
  const answer = async (request: IncomingMessage): Promise<Answer> => {
    const { method = 'GET', url = '/' } = request;
    return handle({
      method,
      path: url.replace(/\?.*/s, ''),
      headers: headersOf(request),
      body: await readBody(request),
    });
  };
  const server = createServer((request, response) => {
    answer(request)
      .catch((error: Error) => jsonAnswer(error instanceof BodyTooLarge ? 413 : 500, { error: error.message }))
      .then((result) => sendAnswer(response, result))
      .catch(() => response.destroy());
  });
  return listen(server, port);
}

export function sendAnswer(response: ServerResponse, { status, headers, repeated, body }: Answer): void {
  response.statusCode = status;
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, repeated?.[name] ?? value);
  response.end(body);
}
