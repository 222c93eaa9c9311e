import { bytesOf } from '../bytes.js';
import type { Redirects, Request } from '../exchange.js';

/** The address of the page that the SDK runs in. It is not HTTPS, so that a client with `tls: false` is not blocked. */
export const pageUrl = new URL('http://localhost/');

/** The redirects of the Fetch Standard, which XMLHttpRequest follows too. */
export const redirects: Redirects = {
  limit: 20,
  statuses: [301, 302, 303, 307, 308],
  becomesGet: (status, method) => status === 303 || (status < 303 && method === 'POST'),
};

/** The request headers that a page may not set. A browser drops them in silence. */
const forbidden = new RegExp(
  '^(accept-charset|accept-encoding|access-control-request-.*|connection|content-length|cookie2?|date|dnt|expect|' +
    'host|keep-alive|origin|proxy-.*|referer|sec-.*|set-cookie|te|trailer|transfer-encoding|upgrade|user-agent|via)$',
);

/** What goes on the wire for a request of a page, or of a React Native app, which may set any header. */
export function webRequest(inPage: boolean, method: string, url: URL, given: Headers, content: unknown): Request {
  const headers = Object.fromEntries([...given].filter(([name]) => !inPage || !forbidden.test(name)));
  if (content === null || content === undefined) return { method, url, headers, body: new Uint8Array() };
  const bytes = bytesOf(content);
  const type = content instanceof URLSearchParams ? 'application/x-www-form-urlencoded' : 'text/plain';
  if (!bytes) headers['content-type'] ??= `${type};charset=UTF-8`;
  return { method, url, headers, body: bytes ?? Buffer.from(String(content)) };
}

/** The response headers that a page can read, given a server that exposes them all. */
export function readableHeaders(headers: Record<string, string>): [string, string][] {
  return Object.entries(headers)
    .filter(([name]) => name !== 'set-cookie')
    .sort(([one], [other]) => (one < other ? -1 : 1));
}
