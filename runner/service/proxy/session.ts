import { setMaxListeners } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocket, WebSocketServer } from 'ws';
import { connectionFormat, type Direction, endToEnd, headersOf, maxBodyBytes } from '../../network/index.js';
import { listen, type Listener } from '../serve.js';
import { ControlError } from './control-error.js';
import { EventLog } from './event-log.js';
import { limits } from './limits.js';
import { Link, type LinkContext } from './link.js';
import { relayHttp } from './relay-http.js';
import type { Intervention, SessionRequest } from './requests.js';
import { RuleList } from './rule-list.js';

/** The origins that a session forwards to. */
export interface Upstream {
  realtime?: string;
  rest?: string;
}

const socketOptions = { maxPayload: maxBodyBytes, perMessageDeflate: false };

/** One port that forwards HTTP and WebSocket traffic under its own rules, and logs it. */
export class Session implements LinkContext {
  readonly rules = new RuleList();
  readonly log = new EventLog();
  readonly silenced = new Set<Direction>();
  private readonly links = new Set<Link>();
  private readonly upstreamSockets = new Set<WebSocket>();
  private readonly closing = new AbortController();
  private readonly acceptor = new WebSocketServer({ noServer: true, ...socketOptions });
  private listener?: Listener;
  private expiry?: NodeJS.Timeout;

  constructor(
    readonly request: SessionRequest,
    private readonly upstream: Upstream,
  ) {
    this.rules.add(request.rules, 'append');
    setMaxListeners(0, this.closing.signal);
  }

  get port(): number | undefined {
    return this.listener?.port;
  }

  async open(onExpiry: () => void): Promise<void> {
    const { rules, log, upstream, closing } = this;
    const server = createServer((request, response) => {
      this.touch();
      const context = { rules, log, origin: upstream.rest, signal: closing.signal };
      relayHttp(request, response, context).catch(() => response.destroy());
    });
    server.on('upgrade', (request, socket, head) => this.onUpgrade(request, socket, head));
    this.listener = await listen(server, this.request.port).catch((error: NodeJS.ErrnoException) => {
      throw new ControlError(409, `cannot listen on port ${this.request.port} (${error.code})`);
    });
    this.expiry = setTimeout(onExpiry, this.request.timeoutMs).unref();
  }

  touch(): void {
    this.expiry?.refresh();
  }

  /** Acts on the newest live connection. */
  async trigger(action: Intervention, asRequested: unknown): Promise<void> {
    this.log.add({ type: 'action', initiator: 'proxy', message: asRequested });
    const link = [...this.links].findLast(({ live }) => live);
    if (!link) throw new ControlError(409, 'the session has no open WebSocket connection');
    if (!(await link.intervene(action, null))) throw new ControlError(409, 'the connection closed during the write');
  }

  async close(): Promise<void> {
    clearTimeout(this.expiry);
    this.expiry = undefined;
    this.closing.abort();
    for (const link of this.links) link.cut(null);
    for (const socket of this.upstreamSockets) socket.terminate();
    await this.listener?.close();
  }

  private onUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.touch();
    socket.on('error', () => socket.destroy());
    const path = request.url ?? '/';
    // Anything else, appended to the upstream origin, could name another host.
    if (!path.startsWith('/')) return refuse(socket, '400 Bad Request');

    const query = new URLSearchParams(path.replace(/^[^?]*/, ''));
    const queryParams = query.size > 0 ? Object.fromEntries([...query].reverse()) : undefined;
    const { action, label } = this.rules.take({ type: 'ws_connect', query });
    const refused = action.type === 'refuse_connection';
    this.log.add(
      { type: 'ws_connect', url: `ws://localhost:${this.port}${path}`, queryParams },
      refused ? null : label,
    );
    if (refused) {
      this.log.add({ type: 'ws_disconnect', initiator: 'proxy' }, label);
      return refuse(socket, '502 Bad Gateway');
    }

    const accept = (then: (client: WebSocket) => void): void =>
      // After an `error`, ws closes the socket itself, with the code that says what was wrong.
      this.acceptor.handleUpgrade(request, socket, head, (client) => then(client.on('error', () => {})));

    if (action.type === 'accept_and_close') {
      return accept((client) => {
        this.log.add({ type: 'ws_disconnect', initiator: 'proxy', closeCode: action.closeCode }, label);
        client.close(action.closeCode);
      });
    }
    this.dial(request, socket, (server, onJoined) =>
      accept((client) => {
        onJoined();
        const link = new Link(client, server, connectionFormat(path), this);
        this.links.add(link);
        void link.ended.then(() => this.links.delete(link));
      }),
    );
  }

  /** Opens the upstream socket first, so that its failure can reach the client as a 502. */
  private dial(
    request: IncomingMessage,
    socket: Duplex,
    join: (server: WebSocket, onJoined: () => void) => void,
  ): void {
    if (this.upstream.realtime === undefined) return refuse(socket, '502 Bad Gateway');
    const server = new WebSocket(this.upstream.realtime + request.url?.replaceAll('#', '%23'), {
      ...socketOptions,
      headers: endToEnd(headersOf(request)),
      handshakeTimeout: limits.upstreamHandshakeMs,
    });
    this.upstreamSockets.add(server);
    let joined = false;
    const abandon = (): void => void (joined || server.terminate());
    socket.on('end', abandon).on('close', abandon);
    server.on('error', () => {});
    server.on('open', () => join(server, () => (joined = true)));
    server.on('close', () => {
      this.upstreamSockets.delete(server);
      if (joined) return;
      this.log.add({ type: 'ws_disconnect', initiator: socket.readable ? 'server' : 'client' });
      refuse(socket, '502 Bad Gateway');
    });
  }
}

function refuse(socket: Duplex, status: string): void {
  socket.end(`HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`, () => socket.destroy());
}
