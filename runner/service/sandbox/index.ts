import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { Apps } from './apps/apps.js';
import { type AppDescription, provision } from './apps/provision.js';
import { defaultTimings, limits, type Timings } from './limits.js';
import { accept } from './realtime/accept.js';
import { targetOf } from './rest/request.js';
import { serve } from './rest/serve.js';

export interface Sandbox {
  port: number;
  /** As POST /apps does. */
  createApp(spec: object): AppDescription;
  close(): Promise<void>;
}

/** Starts an in-memory stand-in for Ably's service: plain HTTP and WebSocket on one loopback port. */
export async function startSandbox(options: { port?: number; timings?: Partial<Timings> } = {}): Promise<Sandbox> {
  const apps = new Apps({ ...defaultTimings, ...options.timings });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: limits.frameSize });
  // Tokens travel in headers and URLs. Idle sockets stay open, or one could close just as a client reuses it.
  const settings = { maxHeaderSize: limits.headerSize, keepAliveTimeout: 0, requireHostHeader: false };
  const server = createServer(settings, (request, response) => {
    serve(apps, request, response).catch(() => response.destroy());
  });
  server.on('upgrade', (request, socket, head) => {
    sockets.handleUpgrade(request, socket, head, (webSocket) =>
      accept(apps, webSocket, socket, targetOf(request).query),
    );
  });

  server.listen({ port: options.port ?? 0, host: '127.0.0.1', backlog: 4096 });
  await once(server, 'listening');
  const sweeper = setInterval(() => apps.sweep(), apps.timings.sweepInterval);

  return {
    port: (server.address() as AddressInfo).port,
    createApp: (spec) => provision(apps, spec),
    async close() {
      clearInterval(sweeper);
      const closed = new Promise((resolve) => server.close(resolve));
      apps.close();
      for (const socket of sockets.clients) socket.terminate();
      server.closeAllConnections();
      await closed;
    },
  };
}
