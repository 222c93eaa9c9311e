import { STATUS_CODES } from 'node:http';
import { arrayBufferOf } from '../bytes.js';
import { exchange, type Request, type Response } from '../exchange.js';
import type { Machine } from '../surroundings.js';
import { pageUrl, readableHeaders, redirects, webRequest } from './requests.js';

function responseOf({ gaps }: Machine, first: Request, { status, headers, body, request }: Response): object {
  const read = async (): Promise<Buffer> => {
    if (response.bodyUsed) throw new TypeError('body stream already read');
    response.bodyUsed = true;
    return body;
  };
  const text = async (): Promise<string> => new TextDecoder().decode(await read());
  const response = {
    status,
    statusText: STATUS_CODES[status] ?? '',
    ok: status >= 200 && status < 300,
    url: request.url.href,
    redirected: request !== first,
    headers: new Headers(readableHeaders(headers)),
    bodyUsed: false,
    text,
    json: async (): Promise<unknown> => JSON.parse(await text()),
    arrayBuffer: async (): Promise<ArrayBuffer> => arrayBufferOf(await read()),
  };
  return gaps.mark(response, 'fetch', 'body blob bytes clone formData');
}

/** Stands in for `fetch`. Like the real one, it says nothing of why a request failed. */
export function createFetch(machine: Machine, inPage: boolean): unknown {
  return (address: string | URL, options: RequestInit = {}): Promise<object> =>
    new Promise((resolve, reject) => {
      if (typeof address !== 'string' && !(address instanceof URL)) machine.gaps.found('fetch', 'a Request object');
      machine.gaps.only(options, 'fetch', 'method headers body signal credentials cache mode keepalive');
      const { method = 'GET', headers, body, signal } = options;
      if (body !== null && body !== undefined && /^(get|head)$/i.test(method))
        throw new TypeError('Request with GET/HEAD method cannot have body.');
      signal?.throwIfAborted();
      const request = webRequest(inPage, method.toUpperCase(), new URL(address, pageUrl), new Headers(headers), body);
      const abandon = exchange(machine, request, redirects, (reply) =>
        'fault' in reply ? reject(new TypeError('Failed to fetch')) : resolve(responseOf(machine, request, reply)),
      );
      signal?.addEventListener('abort', () => {
        abandon();
        reject(signal.reason);
      });
    });
}
