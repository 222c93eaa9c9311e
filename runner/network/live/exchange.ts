import { type IncomingMessage, request as plainRequest } from 'node:http';
import { request as tlsRequest } from 'node:https';
import type { HeaderList, NetworkFault } from '../../sdk/index.js';

export interface Answer {
  status: number;
  /** Names are in lower case. Repeated headers are joined with commas. */
  headers: HeaderList;
  /** The separate values of each header that came on several lines. */
  repeated?: Record<string, string[]>;
  body: Uint8Array;
}

export const maxBodyBytes = 16 * 1024 * 1024;

export class BodyTooLarge extends Error {
  constructor(readonly source: IncomingMessage) {
    super(`The body is larger than the limit of ${maxBodyBytes / 1024 / 1024} MiB`);
  }
}

interface RequestOptions {
  method: string;
  path?: string;
  headers?: HeaderList;
  body?: Uint8Array;
  signal?: AbortSignal;
}

/** One HTTP request on a socket of its own, so that nothing is left open and no idle socket can go stale. */
export async function exchange(url: URL, options: RequestOptions): Promise<Answer> {
  const response = await openExchange(url, options);
  const body = await readBody(response).catch((error: unknown) => {
    response.destroy();
    throw error;
  });
  return { status: response.statusCode ?? 0, headers: headersOf(response), ...repeatedIn(response), body };
}

/** The same, with the body of the answer yet to be read. */
export function openExchange(url: URL, options: RequestOptions): Promise<IncomingMessage> {
  const { method, path = url.pathname + url.search, headers = {}, body, signal } = options;
  return new Promise((resolve, reject) => {
    const length = body?.length ? { 'content-length': body.length } : {};
    const request = (url.protocol === 'https:' ? tlsRequest : plainRequest)(
      url,
      { method, path, headers: { ...endToEnd(headers), ...length }, signal, agent: false },
      resolve,
    );
    request.on('error', reject).end(body?.length ? body : undefined);
  });
}

/** Rejects with `BodyTooLarge` and discards the rest, so that a server can still answer. */
export function readBody(message: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    message.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBodyBytes) chunks.push(chunk);
      else reject(new BodyTooLarge(message));
    });
    message.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject);
  });
}

export function headersOf(message: IncomingMessage): HeaderList {
  return Object.fromEntries(
    Object.entries(message.headersDistinct).map(([name, all]) => [name, all?.join(', ') ?? '']),
  );
}

function repeatedIn(message: IncomingMessage): Pick<Answer, 'repeated'> {
  const lines = Object.entries(message.headersDistinct).filter(([, all = []]) => all.length > 1);
  return lines.length > 0 ? { repeated: Object.fromEntries(lines) as Answer['repeated'] } : {};
}

const perHop =
  /^(host|connection|keep-alive|upgrade|te|trailer|transfer-encoding|expect|content-length|accept-encoding|(proxy|sec-websocket)-.*)$/i;

/** Leaves out the headers that describe one hop rather than the message. */
export function endToEnd(headers: HeaderList): HeaderList {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !perHop.test(name)));
}

const faults: Record<string, NetworkFault> = {
  ECONNREFUSED: 'refused',
  EHOSTUNREACH: 'refused',
  ENETUNREACH: 'refused',
  ENOTFOUND: 'dns',
  EAI_AGAIN: 'dns',
  ETIMEDOUT: 'timeout',
};

export function faultOf(error: unknown): NetworkFault {
  return faults[(error as NodeJS.ErrnoException).code ?? ''] ?? 'reset';
}

export function jsonAnswer(status: number, value: unknown): Answer {
  return { status, headers: { 'content-type': 'application/json' }, body: Buffer.from(JSON.stringify(value) ?? '') };
}
