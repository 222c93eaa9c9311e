import type { EventLoop } from './event-loop.js';
import { systemError, type Network } from './network.js';

interface GotOptions {
  url: string;
  headers?: Record<string, unknown>;
  body?: unknown;
  searchParams?: Record<string, unknown>;
  timeout?: { request?: number };
}

interface GotResponse {
  statusCode: number;
  headers: Record<string, string>;
  body: Buffer;
}

class HTTPError extends Error {
  constructor(readonly response: GotResponse) {
    super(`Response code ${response.statusCode}`);
  }
}

function lowerCased(headers: Record<string, unknown>): Record<string, string> {
  const given = Object.entries(headers).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name.toLowerCase(), String(value)]));
}

/** As in got, `searchParams` replaces the URL's own query. */
function target({ url, searchParams }: GotOptions): URL {
  const parsed = new URL(url);
  if (!searchParams) return parsed;
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(searchParams)) {
    if (typeof value === 'object' && value !== null) throw new TypeError(`searchParams.${name} is not a primitive`);
    if (value !== undefined) query.append(name, String(value ?? ''));
  }
  parsed.search = query.toString();
  return parsed;
}

function payload(method: string, body: unknown): Buffer {
  if (body === undefined) return Buffer.alloc(0);
  if (method === 'get') throw new TypeError('A GET request cannot have a body');
  if (typeof body !== 'string' && !Buffer.isBuffer(body)) throw new TypeError('The body is not a string or Buffer');
  return Buffer.from(body as Buffer);
}

/** Stands in for `got`, the HTTP library below the SDK's own HTTP code. It follows no redirect. */
export function createGot(network: Network, loop: EventLoop): Record<string, unknown> {
  const request = (method: string, options: GotOptions): Promise<GotResponse> =>
    new Promise((resolve, reject) => {
      const url = target(options);
      const body = payload(method, options.body);
      const limit = options.timeout?.request;
      const id = network.open((event) => {
        network.end(id);
        loop.clearTimer(timer);
        if (event.type === 'http.error') reject(systemError(event.fault, url));
        if (event.type !== 'http.response') return;
        const response = {
          statusCode: event.status,
          headers: lowerCased(event.headers),
          body: Buffer.from(event.body),
        };
        if (event.status >= 300 && event.status !== 304) reject(new HTTPError(response));
        else resolve(response);
      });
      const giveUp = (): void => {
        network.end(id);
        network.host.send({ type: 'http.abort', id });
        const message = `Timeout awaiting 'request' for ${limit}ms`;
        reject(Object.assign(new Error(message), { name: 'TimeoutError', code: 'ETIMEDOUT' }));
      };
      const timer = limit === undefined ? undefined : loop.setTimeout(giveUp, limit);
      const headers = lowerCased(options.headers ?? {});
      network.host.send({ type: 'http.request', id, method: method.toUpperCase(), url: url.href, headers, body });
    });
  const methods = ['get', 'post', 'put', 'patch', 'delete'];
  return {
    HTTPError,
    ...Object.fromEntries(methods.map((method) => [method, (options: GotOptions) => request(method, options)])),
  };
}
