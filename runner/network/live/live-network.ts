import { WebSocket } from 'ws';
import type { HttpReply, HttpRequest, Inbound, Outbound } from '../../sdk/index.js';
import type { ServiceAddress } from './address.js';
import { endToEnd, exchange, faultOf, maxBodyBytes } from './exchange.js';
import { learnFromBody, learnFromRequest } from './learn-secrets.js';
import { route } from './route.js';

type Open = Extract<Outbound, { type: 'ws.open' }>;
type SocketEvent = Extract<Inbound, { type: `ws.${string}` }>;

/** A WebSocket as the SDK can use it. */
interface Socket {
  send(data: string | Uint8Array): void;
  close(code: number | null, reason: string): void;
  terminate(): void;
}

/** Puts one SDK's traffic on real sockets. `deliver` is never called from within `send`, nor after `close`. */
export class LiveNetwork {
  private readonly requests = new Map<number, AbortController>();
  private readonly sockets = new Map<number, Socket>();
  private closed = false;

  constructor(
    private readonly address: ServiceAddress,
    private readonly deliver: (event: Inbound) => void,
  ) {}

  send(event: Outbound): void {
    if (this.closed) return;
    this.learnSecrets(event);
    switch (event.type) {
      case 'http.request':
        return void this.request(event);
      case 'http.abort':
        return this.requests.get(event.id)?.abort();
      case 'ws.open':
        return this.open(event);
      case 'ws.send':
        return this.sockets.get(event.id)?.send(event.data);
      case 'ws.close':
        return this.sockets.get(event.id)?.close(event.code, event.reason);
    }
  }

  /** Answers a request that cannot wait. Throws if the answer would have to come from a socket. */
  fetchNow(request: HttpRequest): HttpReply {
    const { id, method, url } = request;
    const way = route(this.address, method, url);
    switch (way.kind) {
      case 'connectivity':
        return { type: 'http.response', id, status: 200, headers: { 'content-type': 'text/plain' }, body: yes() };
      case 'fault':
        return { type: 'http.error', id, fault: way.fault };
      case 'dial':
        throw new Error(`A blocking request to ${new URL(url).host} cannot be answered in the wall-clock tiers`);
    }
  }

  /** Drops every request and socket. */
  close(): void {
    this.closed = true;
    for (const request of this.requests.values()) request.abort();
    for (const socket of this.sockets.values()) socket.terminate();
    this.sockets.clear();
  }

  private async request(request: HttpRequest): Promise<void> {
    const { id } = request;
    const abort = new AbortController();
    this.requests.set(id, abort);
    const way = route(this.address, request.method, request.url);
    const reply = await (way.kind === 'dial'
      ? exchange(way.url, { ...request, signal: abort.signal }).then(
          (answer): HttpReply => ({ type: 'http.response', id, ...answer }),
          (error): HttpReply => ({ type: 'http.error', id, fault: faultOf(error) }),
        )
      : this.fetchNow(request));
    this.requests.delete(id);
    this.learnSecrets(reply);
    if (!abort.signal.aborted) this.deliver(reply);
  }

  private learnSecrets(event: Outbound | HttpReply): void {
    if (this.address.endpoint === null) return;
    if ('url' in event) learnFromRequest(event);
    if ('body' in event) learnFromBody(event);
  }

  private open(event: Open): void {
    const { id } = event;
    const way = route(this.address, 'GET', event.url);
    const later = (inbound: SocketEvent): void => queueMicrotask(() => this.emit(inbound));
    const inMemory: Socket = {
      send: () => {},
      terminate: () => {},
      close: (code, reason) => later({ type: 'ws.closed', id, code: code ?? 1005, reason }),
    };
    this.sockets.set(id, inMemory);
    if (way.kind === 'connectivity') return later({ type: 'ws.opened', id });
    if (way.kind === 'fault') return later({ type: 'ws.error', id, fault: way.fault });
    try {
      this.sockets.set(id, this.dial(way.url, event));
    } catch (error) {
      later({ type: 'ws.error', id, fault: faultOf(error) });
    }
  }

  private dial(url: URL, { id, headers }: Open): Socket {
    const socket = new WebSocket(url, {
      headers: endToEnd(headers),
      perMessageDeflate: false,
      maxPayload: maxBodyBytes,
    });
    let opening = true;
    socket.on('open', () => {
      opening = false;
      this.emit({ type: 'ws.opened', id });
    });
    socket.on('unexpected-response', (_request, response) => {
      this.emit({ type: 'ws.error', id, fault: 'refused', status: response.statusCode });
      socket.terminate();
    });
    // Once the socket is open, or the SDK has closed it, the `close` event that follows an error tells the story.
    socket.on('error', (error) => opening && this.emit({ type: 'ws.error', id, fault: faultOf(error) }));
    socket.on('message', (data: Buffer, binary) => {
      this.emit({ type: 'ws.frame', id, data: binary ? new Uint8Array(data) : data.toString() });
    });
    socket.on('ping', () => this.emit({ type: 'ws.ping', id }));
    socket.on('close', (code, reason) => this.emit({ type: 'ws.closed', id, code, reason: reason.toString() }));
    return {
      send: (data) => socket.readyState === WebSocket.OPEN && socket.send(data),
      terminate: () => socket.terminate(),
      close: (code, reason) => {
        opening = false;
        try {
          socket.close(code ?? undefined, reason);
        } catch {
          // A code or reason that no close frame can carry.
          socket.terminate();
        }
      },
    };
  }

  private emit(event: SocketEvent): void {
    if (!this.sockets.has(event.id)) return;
    if (event.type === 'ws.error' || event.type === 'ws.closed') this.sockets.delete(event.id);
    this.deliver(event);
  }
}

function yes(): Uint8Array {
  return new TextEncoder().encode('yes\n');
}
