import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { HeaderList } from '../sdk/index.js';
import { type Answer, BodyTooLarge, headersOf, jsonAnswer, readBody } from '../network/index.js';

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

/** Binds loopback only. Port 0 takes a free one. */
export async function listen(server: Server, port: number): Promise<Listener> {
  // The server's own list leaves out sockets that have been upgraded.
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  // The server never closes an idle connection, which a client might be just about to use.
  server.keepAliveTimeout = 0;
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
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
