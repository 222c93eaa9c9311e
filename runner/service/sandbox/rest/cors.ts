import type { IncomingMessage, ServerResponse } from 'node:http';

/** Any page may call. Browsers send `Authorization` only with credentials, which rule out every wildcard. */
export function allowOrigin({ headers: { origin } }: IncomingMessage, response: ServerResponse): void {
  response.setHeader('Access-Control-Allow-Origin', origin ?? '*');
  response.setHeader(
    'Access-Control-Expose-Headers',
    'Link, Date, Transfer-Encoding, X-Ably-ErrorCode, X-Ably-ErrorMessage',
  );
  response.setHeader('Vary', 'Origin');
  if (origin !== undefined) response.setHeader('Access-Control-Allow-Credentials', 'true');
}

export function answerPreflight({ headers }: IncomingMessage, response: ServerResponse): void {
  response.writeHead(204, {
    'Access-Control-Allow-Methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
    'Access-Control-Allow-Headers': headers['access-control-request-headers'] ?? '',
    'Access-Control-Max-Age': 3600,
  });
  response.end();
}
