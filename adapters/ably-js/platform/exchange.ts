import { brotliDecompressSync, unzipSync } from 'node:zlib';
import type { HeaderList, NetworkFault } from '../../../runner/sdk/index.js';
import type { Machine } from './surroundings.js';

export interface Request {
  method: string;
  url: URL;
  /** With lower-case names. */
  headers: HeaderList;
  body: Uint8Array;
}

export interface Response {
  status: number;
  headers: HeaderList;
  body: Buffer;
  /** The last request, which is not the first if there was a redirect. */
  request: Request;
}

export type Reply = Response | { fault: NetworkFault | 'redirects' | 'malformed'; request: Request };

/** How a client follows redirects. */
export interface Redirects {
  limit: number;
  statuses: number[];
  becomesGet(status: number, method: string): boolean;
}

export function lowerCased(headers: Record<string, unknown>): HeaderList {
  const given = Object.entries(headers).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name.toLowerCase(), String(value)]));
}

function redirected({ status, headers, request }: Response, redirects: Redirects): Request {
  const url = new URL(headers.location!, request.url);
  const next = { ...request, url, headers: { ...request.headers } };
  if (url.host !== request.url.host) delete next.headers.authorization;
  if (!redirects.becomesGet(status, request.method)) return next;
  return { ...next, method: 'GET', body: new Uint8Array() };
}

function content(status: number, headers: HeaderList, body: Uint8Array): Buffer {
  if (status === 204 || status === 304 || body.length === 0) return Buffer.alloc(0);
  const encoding = headers['content-encoding']?.toLowerCase();
  if (encoding === 'gzip' || encoding === 'deflate') return unzipSync(body);
  return encoding === 'br' ? brotliDecompressSync(body) : Buffer.from(body);
}

/** Makes a request, and those that it is redirected to. Gives a function that abandons it. */
export function exchange(
  { network, loop }: Machine,
  first: Request,
  redirects: Redirects | undefined,
  done: (reply: Reply) => void,
): () => void {
  let current: number | undefined;
  const send = (request: Request, followed: number): void => {
    const finish = (reply: Reply): void => loop.guard(() => done(reply));
    const id = network.open('http', (event) => {
      network.end(id);
      current = undefined;
      if (event.type === 'http.error') return finish({ fault: event.fault, request });
      if (event.type !== 'http.response') return;
      const { status } = event;
      const headers = lowerCased(event.headers);
      try {
        const response = { status, headers, body: content(status, headers, event.body), request };
        if (!headers.location || !redirects?.statuses.includes(status)) return finish(response);
        if (followed >= redirects.limit) return finish({ fault: 'redirects', request });
        send(redirected(response, redirects), followed + 1);
      } catch {
        finish({ fault: 'malformed', request });
      }
    });
    current = id;
    network.host.send({ type: 'http.request', id, ...request, url: request.url.href.replace(/#.*/, '') });
  };
  send(first, 0);
  return () => {
    if (current === undefined) return;
    network.end(current);
    network.host.send({ type: 'http.abort', id: current });
    current = undefined;
  };
}
