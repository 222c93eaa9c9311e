import { STATUS_CODES, validateHeaderName, validateHeaderValue } from 'node:http';
import { exchange, lowerCased, type Redirects, type Reply, type Request } from '../exchange.js';
import type { Machine } from '../surroundings.js';
import { systemError } from './system-error.js';

interface GotOptions {
  url: string | URL;
  method?: string;
  headers?: Record<string, unknown>;
  body?: unknown;
  searchParams?: string | URLSearchParams | Record<string, unknown>;
  timeout?: number | { request?: number };
  retry?: number | { limit?: number };
  responseType?: string;
  followRedirect?: boolean;
  maxRedirects?: number;
  throwHttpErrors?: boolean;
}

const knownOptions =
  'url method headers body searchParams timeout retry responseType followRedirect maxRedirects throwHttpErrors agent';

interface GotResponse {
  statusCode: number;
  statusMessage: string | undefined;
  headers: Record<string, string>;
  url: string;
  body: Buffer | string;
  rawBody: Buffer;
}

class RequestError extends Error {
  override name = 'RequestError';

  constructor(
    message: string,
    readonly code: string,
    readonly response?: GotResponse,
  ) {
    super(message);
  }
}
class HTTPError extends RequestError {
  override name = 'HTTPError';
}
class TimeoutError extends RequestError {
  override name = 'TimeoutError';
}
class MaxRedirectsError extends RequestError {
  override name = 'MaxRedirectsError';
}
class ReadError extends RequestError {
  override name = 'ReadError';
}

/** `searchParams` replaces the URL's own query. */
function target({ url, searchParams }: GotOptions): URL {
  const parsed = new URL(url);
  if (!searchParams) return parsed;
  const whole = typeof searchParams === 'string' || searchParams instanceof URLSearchParams;
  const query = new URLSearchParams(whole ? searchParams : '');
  for (const [name, value] of whole ? [] : Object.entries(searchParams)) {
    if (typeof value === 'object' && value !== null) throw new TypeError(`searchParams.${name} is not a primitive`);
    if (value !== undefined) query.append(name, String(value ?? ''));
  }
  parsed.search = query.toString();
  return parsed;
}

function payload(method: string, body: unknown): Buffer {
  if (body === undefined) return Buffer.alloc(0);
  if (method === 'GET') throw new TypeError('A GET request cannot have a body');
  if (typeof body !== 'string' && !Buffer.isBuffer(body)) throw new TypeError('The body is not a string or Buffer');
  return Buffer.from(body as Buffer);
}

function requestOf(options: GotOptions): Request {
  const method = (options.method ?? 'GET').toUpperCase();
  const url = target(options);
  for (const [name, value] of Object.entries(options.headers ?? {})) {
    if (value === null) throw new TypeError(`The header ${name} is null`);
    validateHeaderName(name);
    if (value !== undefined) validateHeaderValue(name, String(value));
  }
  const headers = lowerCased(options.headers ?? {});
  if (url.username || url.password) {
    const credentials = decodeURIComponent(`${url.username}:${url.password}`);
    headers.authorization ??= `Basic ${Buffer.from(credentials).toString('base64')}`;
    url.username = url.password = '';
  }
  return { method, url, headers, body: payload(method, options.body) };
}

function redirectsOf({ followRedirect = true, maxRedirects = 10 }: GotOptions): Redirects | undefined {
  if (!followRedirect) return undefined;
  return { limit: maxRedirects, statuses: [300, 301, 302, 303, 304, 307, 308], becomesGet: (status) => status === 303 };
}

function responseOf(reply: Reply, options: GotOptions): GotResponse {
  if ('fault' in reply) {
    if (reply.fault === 'malformed') throw new ReadError('The response is malformed', 'ERR_READING_RESPONSE_STREAM');
    if (reply.fault === 'redirects')
      throw new MaxRedirectsError(
        `Redirected ${options.maxRedirects ?? 10} times. Aborting.`,
        'ERR_TOO_MANY_REDIRECTS',
      );
    const { message, code } = systemError(reply.fault, reply.request.url);
    throw new RequestError(message, code);
  }
  const { status, headers, body: rawBody, request } = reply;
  const body = options.responseType === 'buffer' ? rawBody : rawBody.toString();
  const statusMessage = STATUS_CODES[status];
  const response = { statusCode: status, statusMessage, headers, url: request.url.href, body, rawBody };
  const ok = status === 304 || status < (options.followRedirect === false ? 400 : 300);
  if (ok || options.throwHttpErrors === false) return response;
  throw new HTTPError(`Response code ${status} (${statusMessage})`, 'ERR_NON_2XX_3XX_RESPONSE', response);
}

/** Stands in for `got` 11, the HTTP library below the SDK's own HTTP code. */
export function createGot(machine: Machine): unknown {
  const { loop, gaps } = machine;
  const run = (options: GotOptions): Promise<GotResponse> =>
    new Promise<Reply>((resolve, reject) => {
      const { timeout, retry, responseType } = options;
      gaps.only(options, 'got', knownOptions);
      if (typeof timeout === 'object') gaps.only(timeout, 'got', 'request');
      if ((typeof retry === 'object' ? retry.limit : retry) !== 0) gaps.found('got', 'retries');
      if (responseType === 'json') gaps.found('got', 'the responseType json');
      const abandon = exchange(machine, requestOf(options), redirectsOf(options), (reply) => {
        loop.clearTimer(timer);
        resolve(reply);
      });
      const limit = typeof timeout === 'object' ? timeout.request : timeout;
      const giveUp = (): void => {
        abandon();
        reject(new TimeoutError(`Timeout awaiting 'request' for ${limit}ms`, 'ETIMEDOUT'));
      };
      const timer = limit === undefined ? undefined : loop.setTimeout(giveUp, limit);
    }).then((reply) => responseOf(reply, options));
  const caller =
    (method?: string) =>
    (first: string | URL | GotOptions, second?: GotOptions): Promise<GotResponse> => {
      const given = typeof first === 'string' || first instanceof URL ? { url: first } : first;
      const options = { ...given, ...second, ...(method && { method }) };
      return gaps.mark(run(options), 'got', 'cancel on json text buffer');
    };
  const methods = ['get', 'post', 'put', 'patch', 'delete', 'head'].map((method) => [method, caller(method)]);
  const errors = { RequestError, HTTPError, TimeoutError, MaxRedirectsError, ReadError };
  const got = Object.assign(caller(), errors, Object.fromEntries(methods));
  return gaps.mark(
    Object.assign(got, { default: got }),
    'got',
    'extend stream paginate defaults mergeOptions CancelError ParseError',
  );
}
