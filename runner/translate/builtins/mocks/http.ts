import {
  formatOf,
  header,
  type HttpConnectionAttempt,
  MockError,
  type MockHttp,
  type PendingRequest,
} from '../../../network/index.js';
import type { HeaderList } from '../../../sdk/index.js';
import { bodyFormats } from '../body-formats.js';
import { queryFields } from '../encodings.js';
import type { RunningTest } from '../../running-test.js';
import { asDict, asNumber, asText } from '../../values/expect.js';
import { toText } from '../../values/text.js';
import type { Shape } from '../../values/native.js';
import { toPlain } from '../../values/plain.js';
import { Dict, HeaderDict, type Value } from '../../values/value.js';
import { awaitNext, handle, speaking, urlValue } from './common.js';
import type { Held } from './mocks.js';

type Reply = [status: number, body: unknown, headers: HeaderList];

function reply(status: Value, body: Value, headers: Value, contentType: Value = null): Reply {
  const given = [...asDict(headers ?? new Dict()).entries].map(([name, value]) => [name, toText(value)]);
  if (contentType !== null) given.push(['Content-Type', asText(contentType)]);
  return [asNumber(status), toPlain(body), Object.fromEntries(given)];
}

export const requestShape: Shape<Held<PendingRequest>> = {
  name: 'PendingRequest',
  get: {
    method: ({ it }) => it.method,
    url: ({ it }) => urlValue(it.url),
    path: ({ it }) => it.url.pathname,
    query_params: ({ it }) => queryFields(it.url.searchParams),
    headers: ({ run, it }) => run.shared.copied(new HeaderDict(Object.entries(it.headers))),
    timestamp: ({ it }) => it.timestamp,
    body: ({ it }) => (bodyFormats.set(it.body, formatOf(header(it.headers, 'content-type'))), it.body),
  },
  call: {
    respond_with: speaking('status body headers contentType', (it, status, body, headers, contentType) => {
      if (it.responded) throw new MockError('this request already has its response');
      it.respondWith(...reply(status, body, headers, contentType));
    }),
    respond_with_delay: speaking('delay status body headers', (it, delay, status, body, headers) =>
      it.respondWithDelay(asNumber(delay), ...reply(status, body, headers)),
    ),
    respond_with_timeout: speaking('', (it) => it.respondWithTimeout()),
  },
};

export const attemptShape: Shape<Held<HttpConnectionAttempt>> = {
  name: 'PendingConnection',
  get: {
    host: ({ it }) => it.host,
    port: ({ it }) => it.port,
    tls: ({ it }) => it.tls,
    timestamp: ({ it }) => it.request.timestamp,
  },
  call: {
    respond_with_success: speaking('', (it) => it.respondWithSuccess()),
    respond_with_refused: speaking('', (it) => it.respondWithRefused()),
    respond_with_timeout: speaking('', (it) => it.respondWithTimeout()),
    respond_with_dns_error: speaking('', (it) => it.respondWithDnsError()),
  },
};

/** A handler may also answer by returning `HttpResponse(…)`. */
function onRequest(run: RunningTest, handler: Value, request: PendingRequest): void {
  handle(run, handler, [run.mocks.wrap(requestShape, request)], (result) => {
    if (!(result instanceof Dict && result.type === 'HttpResponse')) return;
    request.respondWith(...reply(result.get('status'), result.get('body'), result.get('headers')));
  });
}

function queue(mock: MockHttp, answer: Reply, matches?: (request: PendingRequest) => boolean): void {
  mock.queue((request) => request.respondWith(...answer), matches);
}

export const httpShape: Shape<Held<MockHttp>> = {
  name: 'MockHttpClient',
  get: {
    captured_requests: ({ run, it }) =>
      run.mocks.views.of(it.requests, (request) => run.mocks.wrap(requestShape, request)),
    request_count: ({ it }) => it.requests.length,
  },
  set: {
    onConnectionAttempt: ({ run, it }, handler) => {
      it.handlers.onConnectionAttempt = (attempt) => handle(run, handler, [run.mocks.wrap(attemptShape, attempt)]);
    },
    onRequest: ({ run, it }, handler) => {
      it.handlers.onRequest = (request) => onRequest(run, handler, request);
    },
  },
  call: {
    await_connection_attempt: [
      'timeout',
      ({ run, it }, timeout) =>
        awaitNext(
          run,
          'a connection attempt',
          {
            items: () => it.attempts,
            open: ({ request }) => !request.answered,
            value: (attempt) => run.mocks.wrap(attemptShape, attempt),
          },
          timeout,
        ),
    ],
    await_request: [
      'timeout',
      ({ run, it }, timeout) =>
        awaitNext(
          run,
          'a request',
          {
            items: () => it.requests,
            open: ({ answered }) => !answered,
            value: (request) => run.mocks.wrap(requestShape, request),
          },
          timeout,
        ),
    ],
    reset: ['', ({ it }) => it.reset()],
    queue_response: ['status body headers', ({ it }, status, body, headers) => queue(it, reply(status, body, headers))],
    queue_responses: [
      'count status body headers',
      ({ it }, count, status, body, headers) => {
        for (let left = Math.min(asNumber(count), 10_000); left > 0; left--) queue(it, reply(status, body, headers));
      },
    ],
    queue_response_for_host: [
      'host status body headers',
      ({ it }, host, status, body, headers) =>
        queue(it, reply(status, body, headers), ({ url }) => url.hostname === host),
    ],
    queue_response_for_url: [
      'url status body headers',
      ({ it }, wanted, status, body, headers) =>
        queue(
          it,
          reply(status, body, headers),
          ({ url }) => url.href === wanted || url.origin + url.pathname === wanted,
        ),
    ],
    queue_timeout: ['', ({ it }) => it.queue((request) => request.respondWithTimeout())],
    queue_delayed_response: [
      'delay status body headers',
      ({ it }, delay, status, body, headers) => {
        const [ms, answer] = [asNumber(delay), reply(status, body, headers)];
        it.queue((request) => request.respondWithDelay(ms, ...answer));
      },
    ],
  },
};
