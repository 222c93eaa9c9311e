import { decodeWire, header } from '../../../network/index.js';
import type { Datum } from '../../../sdk/index.js';
import { type Check, demand, same, show, Skipped, through, type Way } from '../check.js';
import { asBytes, asHandle, awkwardBytes, awkwardText, json, record, text } from '../data.js';
import { key, type Probe, response, type Response } from '../probe.js';
import { begin, history, publish, received, requestToken, restCalls } from '../rest.js';

const refusal = { error: { message: 'No', code: 40003, statusCode: 400 } };
const links = [
  '<./messages?page=1>; rel="first"',
  '<./messages?page=2>; rel="next"',
  '<./messages?page=1>; rel="current"',
];

/** Answers history with these headers, and follows the link to the next page. */
async function paginate(probe: Probe, { headers, repeated }: Pick<Response, 'headers' | 'repeated'>): Promise<void> {
  const { outcome, request } = await begin(probe, history);
  const reply = response(request.id, 200, history.answer(1));
  await probe.deliver({ ...reply, headers: { ...reply.headers, ...headers }, repeated });
  const next = probe.call(asHandle(await probe.value(outcome), 'PaginatedResult'), 'next');
  const { url } = await probe.outbound('http.request');
  demand(url.includes('page=2'), `after a response with ${show(repeated ?? headers)}, next() did not ask for page=2`);
  await probe.respond(200, history.answer(2));
  same(await history.mark(probe, await probe.value(next)), 2, 'the name of the message on the second page');
}

const oneLink: Way = (open) => paginate(open(), { headers: { Link: links[1]! } });

const headersOfRequest: Way = async (open) => {
  const probe = open();
  const client = await probe.client('RestClient');
  const outcome = probe.call(client, 'request', { method: 'GET', path: '/any', version: 2 });
  const reply = response((await probe.outbound('http.request')).id, 200, []);
  await probe.deliver({ ...reply, headers: { ...reply.headers, 'x-check': 'seen' } });
  const headers = JSON.stringify(await probe.read(await probe.value(outcome), 'headers'));
  demand(headers.includes('seen'), `request() was answered with x-check: seen, and has the headers ${headers}`);
};

/** Requests with é in the path and limit=37 in the query. */
const queries: ((probe: Probe) => Promise<unknown>)[] = [
  async (probe) => {
    const channel = await probe.channel(await probe.client('RestClient'), 'é');
    return probe.call(channel, 'history', { params: record('QueryParams', { limit: 37 }) });
  },
  (probe) => begin(probe, requestToken, { authUrl: 'https://auth.test/%C3%A9', authParams: json({ limit: '37' }) }),
];

function holds(body: Uint8Array, part: string | Uint8Array, what: string): void {
  const found = Buffer.from(body).includes(Buffer.from(part));
  demand(found, `the body of ${what} is ${show(text(body))}, which lacks ${show(part)}`);
}

function inJson(body: Uint8Array, what: string): void {
  let decoded: unknown;
  try {
    decoded = decodeWire(body, 'json');
  } catch {
    decoded = text(body);
  }
  holds(Buffer.from(JSON.stringify(decoded)), awkwardText, what);
}

export const httpChecks: Check[] = [
  {
    title: 'http.request goes to the runner, and http.response completes a pending call',
    essential: true,
    run: through(restCalls, async (probe, call) => {
      const { outcome } = await begin(probe, call);
      demand(!probe.ended(outcome), `${call.name} ended before its response`);
      await probe.respond(200, call.answer(7000));
      same(await call.mark(probe, await probe.value(outcome)), 7000, `the number that ${call.name} was sent`);
    }),
  },
  ...['GET', 'POST'].map((method) => ({
    title: `http.request has the method ${method}`,
    run: [
      ...through(
        restCalls.filter((call) => call.method === method),
        async (probe, call) => same((await begin(probe, call)).request.method, method, `the method of ${call.name}`),
      ),
      ...through(method === 'POST' ? [{ name: 'n' }] : [], async (probe, args) =>
        same((await publish(probe, args)).request.method, method, 'the method of publish()'),
      ),
    ],
  })),
  {
    title: 'http.request has a whole URL, percent-encoded, with its query',
    run: through(queries, async (probe, ask) => {
      await ask(probe);
      const { url } = await probe.outbound('http.request');
      demand(/^https:\/\/[\w.-]+(:\d+)?\/[!-~]*[?&]limit=37\b[!-~]*$/.test(url), `for é with limit=37, it is ${url}`);
    }),
  },
  {
    title: 'http.request has headers',
    run: [
      async (open) => {
        const { headers } = (await begin(open(), history)).request;
        const sent = header(headers, 'authorization');
        demand(sent?.includes(btoa(key)), `history() sent ${show(headers)}, with no Basic authorization`);
      },
      async (open) => {
        const authHeaders = json({ 'x-check': 'seen' });
        const { request } = await begin(open(), requestToken, { authUrl: 'https://auth.test/', authHeaders });
        same(header(request.headers, 'x-check'), 'seen', 'the header that authHeaders names');
      },
    ],
  },
  {
    title: 'http.request has a body of text',
    run: [
      async (open) => inJson((await publish(open(), { name: 'n', data: awkwardText })).request.body, 'publish()'),
      async (open) => {
        const probe = open();
        const defaultTokenParams = record('TokenParams', { clientId: awkwardText });
        inJson((await begin(probe, requestToken, { defaultTokenParams })).request.body, requestToken.name);
      },
    ],
  },
  {
    title: 'http.request has a body of bytes',
    async run(open) {
      const { body, headers } = (await publish(open(), { name: awkwardText, data: awkwardBytes }, 'msgpack')).request;
      if (header(headers, 'content-type')?.includes('json')) throw new Skipped('The SDK does not send MessagePack');
      // No MessagePack map or list starts with a byte that can start UTF-8 text.
      demand(body[0] !== undefined && body[0] >= 0x80 && body[0] < 0xe0, `the body of publish() is ${show(body)}`);
      holds(body, awkwardText, 'publish()');
    },
  },
  {
    title: "http.response has a status, and the SDK's error is thrown as an ErrorInfo",
    run: through(restCalls, async (probe, call) => {
      const { outcome, request } = await begin(probe, call);
      const reply = response(request.id, 400, refusal);
      await probe.deliver({ ...reply, headers: { ...reply.headers, 'x-ably-errorcode': '40003' } });
      const completion = await probe.completion(outcome);
      demand(completion.kind === 'thrown', `after a 400 response, ${call.name} gave ${show(completion)}`);
      demand(!completion.crash, `the error from ${call.name} is marked as a crash`);
      same(await probe.read(asHandle(completion.error, 'ErrorInfo'), 'code'), 40003, "the error's code");
    }),
  },
  { title: 'http.response has headers', run: [oneLink, headersOfRequest] },
  {
    title: 'http.response has a repeated header, and a result leads to its next page',
    async run(open) {
      await Promise.resolve(oneLink(open)).catch(() => {
        throw new Skipped('The SDK does not follow even one Link header');
      });
      await paginate(open(), { headers: { link: links.join(', ') }, repeated: { link: links } });
    },
  },
  {
    title: 'http.response has a body of text',
    run: [
      async (open) => {
        const probe = open();
        same(await probe.read(await received(probe, { name: awkwardText }), 'name'), awkwardText, "a message's name");
      },
      async (open) => {
        const probe = open();
        const { outcome } = await begin(probe, requestToken);
        await probe.respond(200, { ...(requestToken.answer(1) as object), token: awkwardText });
        same(await probe.read(await probe.value(outcome), 'token'), awkwardText, 'the token');
      },
    ],
  },
  {
    title: 'http.response has a body of bytes',
    run: through([{ data: awkwardBytes }, { data: awkwardText }], async (probe, message) => {
      const read = (given: Datum): Promise<Datum> => probe.read(given, 'data');
      const data = await received(probe, message, 'msgpack').then(read, (error: unknown) => {
        const accepted = header(probe.events('http.request')[0]?.headers ?? {}, 'accept');
        throw accepted?.includes('json') ? new Skipped('The SDK does not ask for MessagePack') : error;
      });
      same(asBytes(data), message.data, "a message's data");
    }),
  },
  {
    title: 'Responses find their requests by id',
    run: through(restCalls, async (probe, call) => {
      const [first, second] = [await begin(probe, call), await begin(probe, call)];
      demand(first.request.id !== second.request.id, `two requests have the id ${first.request.id}`);
      await probe.deliver(response(second.request.id, 200, call.answer(2)));
      await probe.deliver(response(first.request.id, 200, call.answer(1)));
      await probe.deliver(response(first.request.id, 200, call.answer(3)));
      const marks = [];
      for (const { outcome } of [first, second]) marks.push(await call.mark(probe, await probe.value(outcome)));
      same(marks, [1, 2], `what two calls of ${call.name} were sent, the second first,`);
    }),
  },
];
