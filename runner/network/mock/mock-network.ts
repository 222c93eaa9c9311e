import type { HttpReply, HttpRequest, Inbound, Outbound } from '../../sdk/index.js';
import type { Link } from '../link.js';
import { MockConnection } from './mock-connection.js';
import type { MockHttp } from './mock-http.js';
import type { MockWebSocket } from './mock-websocket.js';
import { PendingRequest } from './pending-request.js';

/** Hands the SDK's traffic to the mocks in place. Where there is none, no host name resolves. */
export class MockNetwork {
  http: MockHttp | undefined;
  websocket: MockWebSocket | undefined;
  readonly requests: PendingRequest[] = [];
  /** The requests that were made with no HTTP mock in place. */
  readonly sealedOff = new Set<PendingRequest>();
  /** The URLs of the sockets that were opened with no WebSocket mock in place. */
  readonly sealedSockets: URL[] = [];
  private readonly sockets = new Map<number, { mock: MockWebSocket; connection: MockConnection }>();

  constructor(private readonly link: Link) {}

  get connections(): MockConnection[] {
    return [...this.sockets.values()].map(({ connection }) => connection);
  }

  send(event: Outbound): void {
    const socket = this.sockets.get(event.id);
    switch (event.type) {
      case 'http.request':
        return this.request(event, this.link);
      case 'http.abort':
        return;
      case 'ws.open':
        return this.open(event.id, new URL(event.url));
      case 'ws.send':
        if (socket?.connection.state === 'open') socket.mock.received(socket.connection, event.data);
        return;
      case 'ws.close':
        return socket?.connection.closedByClient(event.code, event.reason);
    }
  }

  /** For an SDK that blocks on the request: only an answer given at once can count. */
  fetchNow(request: HttpRequest): HttpReply {
    let reply: Inbound | undefined;
    this.request(request, { now: () => this.link.now(), after: () => {}, deliver: (event) => (reply ??= event) });
    if (reply?.type === 'http.response' || reply?.type === 'http.error') return reply;
    return { type: 'http.error', id: request.id, fault: 'timeout' };
  }

  private request(event: HttpRequest, link: Link): void {
    const request = new PendingRequest(event, link);
    this.requests.push(request);
    if (this.http) return this.http.receive(request);
    this.sealedOff.add(request);
    request.respondWithFault('dns');
  }

  private open(id: number, url: URL): void {
    const mock = this.websocket;
    // ably-js probes for WebSocket support at this host. That is no attempt to connect, and the test never sees it.
    const probe = url.hostname.startsWith('ws-up.');
    if (!mock && !probe) this.sealedSockets.push(url);
    if (mock && probe) this.link.note?.(`uts answers the SDK's probe of ${url.hostname} itself. No mock sees it.`);
    if (!mock || probe) {
      return this.link.deliver(mock ? { type: 'ws.opened', id } : { type: 'ws.error', id, fault: 'dns' });
    }
    const connection = new MockConnection(id, url, this.link, mock.events);
    this.sockets.set(id, { mock, connection });
    mock.attempted(connection);
  }
}
