import type { Format } from '../../network/index.js';
import type { Datum, Fields, Handle, HttpRequest, Outcome } from '../../sdk/index.js';
import { asList, asMilliseconds, record } from './data.js';
import { key, type Probe, startTime } from './probe.js';

export interface Exchange {
  outcome: Outcome;
  request: HttpRequest;
}

/** Something that makes a REST client send one request. */
export interface RestCall {
  name: string;
  method: string;
  start(probe: Probe, client: Handle): Promise<Outcome>;
  /** The body of a successful response that carries this number, and how to read it from the result. */
  answer(mark: number): unknown;
  mark(probe: Probe, result: Datum): Promise<Datum>;
}

export async function firstItem(probe: Probe, page: Datum): Promise<Datum> {
  return asList(await probe.read(page, 'items'), "a page's items")[0] ?? null;
}

export const time: RestCall = {
  name: 'time()',
  method: 'GET',
  start: (probe, client) => Promise.resolve(probe.call(client, 'time')),
  answer: (mark) => [startTime + mark],
  mark: (_, result) => Promise.resolve(Number(asMilliseconds(result)) - startTime),
};

export const history: RestCall = {
  name: 'history()',
  method: 'GET',
  start: async (probe, client) => probe.call(await probe.channel(client), 'history'),
  answer: (mark) => [{ id: 'm', name: String(mark), data: 'd' }],
  mark: async (probe, page) => Number(await probe.read(await firstItem(probe, page), 'name')),
};

export const requestToken: RestCall = {
  name: 'requestToken()',
  method: 'POST',
  start: async (probe, client) => probe.call(await probe.part(client, 'auth', 'Auth'), 'requestToken'),
  answer: (mark) => ({ token: String(mark), issued: startTime, expires: startTime + 3_600_000, capability: '{}' }),
  mark: async (probe, details) => Number(await probe.read(details, 'token')),
};

export const restCalls = [time, history, requestToken];

export async function begin(probe: Probe, call: RestCall, options: Fields = {}, format?: Format): Promise<Exchange> {
  const outcome = await call.start(probe, await probe.client('RestClient', { key, ...options }, format));
  return { outcome, request: await probe.outbound('http.request') };
}

export async function publish(probe: Probe, args: Fields, format?: Format, loan?: number): Promise<Exchange> {
  const channel = await probe.channel(await probe.client('RestClient', { key }, format));
  const outcome = probe.call(channel, 'publish', args, loan);
  return { outcome, request: await probe.outbound('http.request') };
}

/** The message that history gives for this one on the wire. */
export async function received(probe: Probe, message: object, format?: Format): Promise<Datum> {
  const { outcome } = await begin(probe, history, {}, format);
  await probe.respond(200, [{ id: 'm', name: 'n', ...message }], format);
  return firstItem(probe, await probe.value(outcome));
}

export async function tokenRequest(probe: Probe, params?: Fields): Promise<Datum> {
  const auth = await probe.part(await probe.client('RestClient'), 'auth', 'Auth');
  return probe.value(probe.call(auth, 'createTokenRequest', params && { tokenParams: record('TokenParams', params) }));
}
