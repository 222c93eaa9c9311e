import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type ErrorInfo, errorInfo, ServiceError } from '../errors.js';
import { encode } from '../wire/codec.js';
import type { Format } from '../wire/dialect.js';
import { allowOrigin, answerPreflight } from './cors.js';
import { replyFormat, targetOf } from './request.js';
import type { Reply } from './route.js';

const contentTypes = { json: 'application/json', msgpack: 'application/x-msgpack' };

/** Sends what `answer` gives, or Ably's form of the error that it throws. If it gives nothing, it has answered itself. */
export async function serve(
  request: IncomingMessage,
  response: ServerResponse,
  answer: (format: Format) => Promise<Reply | undefined>,
): Promise<void> {
  allowOrigin(request, response);
  if (request.method === 'OPTIONS') return answerPreflight(request, response);
  const { query } = targetOf(request);
  const format = replyFormat(request, query);
  const reply = await answer(format).catch((thrown: unknown): Reply => {
    const error = errorInfo(thrown);
    return { status: error.statusCode, body: { error } };
  });
  if (!reply) return;
  const { status = 200, body } = reply;
  const headers = { ...reply.headers, ...(status >= 400 && errorHeaders((body as { error: ErrorInfo }).error)) };
  // An envelope carries the status and headers in the body, for clients that cannot read them.
  const enveloped = query.has('envelope') && { body: { statusCode: status, headers, response: body } };
  send(response, enveloped || { status, body, headers }, format);
}

/** For bytes that are not an HTTP request. */
export function refuseUnreadable(error: NodeJS.ErrnoException, socket: Duplex): void {
  const kind = error.code === 'HPE_HEADER_OVERFLOW' ? 'headersTooLarge' : 'badRequest';
  refuse(socket, new ServiceError(kind, `Unreadable request: ${error.message}`));
}

export function refuseHandshake(error: Error, socket: Duplex): void {
  refuse(socket, new ServiceError('badRequest', `Invalid WebSocket handshake: ${error.message}`));
}

function refuse(socket: Duplex, { info: error }: ServiceError): void {
  if (!socket.writable) return void socket.destroy();
  const body = JSON.stringify({ error });
  const headers = {
    ...errorHeaders(error),
    'Content-Type': contentTypes.json,
    'Content-Length': Buffer.byteLength(body),
    Connection: 'close',
  };
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.end(`HTTP/1.1 ${error.statusCode} ${STATUS_CODES[error.statusCode]}\r\n${lines.join('')}\r\n${body}`, () =>
    socket.destroy(),
  );
}

function send(response: ServerResponse, { status = 200, body, headers }: Reply, format: Format): void {
  if (body === undefined) return void response.writeHead(status, headers).end();
  // As bytes, an answer that waits for a slow reader is outside the heap.
  const content = Buffer.from(headers?.['Content-Type'] ? (body as string) : encode(body, format));
  response.writeHead(status, { 'Content-Type': contentTypes[format], 'Content-Length': content.length, ...headers });
  response.end(content);
}

function errorHeaders({ code, message }: ErrorInfo): Record<string, string> {
  return { 'X-Ably-ErrorCode': String(code), 'X-Ably-ErrorMessage': message.slice(0, 500).replace(/[^ -~]/g, '?') };
}
