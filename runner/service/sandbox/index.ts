import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { listen, type Listener } from '../serve.js';
import { Apps } from './apps/apps.js';
import { type AppDescription, type FixedKey, provision } from './apps/provision.js';
import { Comet } from './comet/comet.js';
import { defaultTimings, limits, type Timings } from './limits.js';
import { accept } from './realtime/websocket.js';
import { dispatch } from './rest/dispatch.js';
import { isSecure, targetOf } from './rest/request.js';
import { refuseHandshake, refuseUnreadable, serve } from './rest/serve.js';

export interface ServerOptions {
  port?: number;
  tls?: { port: number; key: string; cert: string };
  /** In bytes. */
  memoryCap?: number;
  timings?: Partial<Timings>;
}

export interface Sandbox {
  port: number;
  tlsPort?: number;
  /** As POST /apps does. */
  createApp(spec: object, firstKey?: FixedKey): AppDescription;
  close(): Promise<void>;
}

/** Starts an in-memory stand-in for Ably's service, with no apps: HTTP, WebSocket and Comet on loopback. */
export async function startSandbox({ port = 0, tls, memoryCap, timings }: ServerOptions = {}): Promise<Sandbox> {
  const apps = new Apps({ ...defaultTimings, ...timings }, memoryCap);
  const comet = new Comet(apps);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: limits.frameSize });
  sockets.on('wsClientError', refuseHandshake);

  const onRequest = (request: IncomingMessage, response: ServerResponse): void => {
    const overComet = targetOf(request).path.startsWith('/comet/');
    serve(request, response, (format) =>
      overComet ? comet.answer(request, response) : dispatch(apps, request, format),
    ).catch(() => response.destroy());
  };
  const onUpgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void =>
    sockets.handleUpgrade(request, socket, head, (webSocket) =>
      accept(apps, webSocket, socket, apps.transportSettings(targetOf(request).query, isSecure(request))),
    );

  const listeners: Listener[] = [];
  const open = async (server: Server, wanted: number): Promise<number> => {
    server.on('request', onRequest).on('upgrade', onUpgrade).on('clientError', refuseUnreadable);
    const listener = await listen(server, wanted);
    listeners.push(listener);
    return listener.port;
  };
  const sweeper = setInterval(() => apps.sweep(), apps.timings.sweepInterval);
  const close = async (): Promise<void> => {
    clearInterval(sweeper);
    apps.close();
    comet.close();
    await Promise.all(listeners.map((listener) => listener.close()));
  };

  // Tokens travel in headers and URLs.
  const settings = { maxHeaderSize: limits.headerSize, requireHostHeader: false };
  try {
    apps.ports.port = await open(createServer(settings), port);
    if (tls) {
      const https = await import('node:https');
      apps.ports.tlsPort = await open(https.createServer({ ...settings, key: tls.key, cert: tls.cert }), tls.port);
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { ...apps.ports, createApp: (spec, firstKey) => provision(apps, spec, { firstKey }), close };
}
