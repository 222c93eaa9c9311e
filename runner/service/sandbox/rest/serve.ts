import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Apps } from '../apps/apps.js';
import { authenticate } from '../auth/authenticate.js';
import { identify } from '../auth/principal.js';
import { type ErrorInfo, errorInfo, ServiceError } from '../errors.js';
import { encode } from '../wire/codec.js';
import { type Format, parseVersion } from '../wire/dialect.js';
import { appRoutes, openRoutes } from './app-routes.js';
import { batchRoutes } from './batch-routes.js';
import { channelRoutes } from './channel-routes.js';
import { objectRoutes } from './object-routes.js';
import { choice } from './pagination.js';
import { pushRoutes } from './push-routes.js';
import { credentialsOf, declaredClientId, readBody, replyFormat, targetOf } from './request.js';
import type { Reply, Routes } from './route.js';

const guardedRoutes: Routes = { ...appRoutes, ...channelRoutes, ...batchRoutes, ...objectRoutes, ...pushRoutes };

const routes = Object.keys({ ...openRoutes, ...guardedRoutes }).map((name) => {
  const [method, path = ''] = name.split(' ');
  return { name, method, pattern: new RegExp(`^${path.replace(/:\w+/g, '([^/]+)')}$`) };
});

const contentTypes = { json: 'application/json', msgpack: 'application/x-msgpack' };

export async function serve(apps: Apps, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { query } = targetOf(request);
  const format = replyFormat(request, query);
  const reply = await answer(apps, request, format).catch((thrown: unknown): Reply => {
    const error = errorInfo(thrown);
    return { status: error.statusCode, body: { error } };
  });
  const { status = 200, body } = reply;
  const headers = { ...reply.headers, ...(status >= 400 && errorHeaders((body as { error: ErrorInfo }).error)) };
  // An envelope carries the status and headers in the body, for clients that cannot read them.
  const enveloped = query.has('envelope') && { body: { statusCode: status, headers, response: body } };
  send(response, enveloped || { status, body, headers }, format);
}

async function answer(apps: Apps, request: IncomingMessage, format: Format): Promise<Reply> {
  const { method = '', headers } = request;
  if (method === 'OPTIONS') return preflight(request);
  const { path, query } = targetOf(request);
  const body = await readBody(request);
  const { name, parameters } = route(method, path);
  if (query.has('envelope')) choice(query, 'envelope', ['json', 'msgpack'], format);
  const version = parseVersion(headers['x-ably-version']?.toString() ?? query.get('v') ?? undefined, 1);
  const credentials = credentialsOf(request, query);
  const call = { apps, path, query, headers, body, credentials, dialect: { format, version } };

  const open = openRoutes[name];
  if (open) return open(call, ...parameters);
  const principal = identify(await authenticate(apps, credentials), declaredClientId(request));
  const reply = await (guardedRoutes[name] as Routes[string])({ ...call, principal }, ...parameters);
  principal.key.app.stats.count('requests');
  return reply;
}

function route(method: string, path: string): { name: string; parameters: string[] } {
  const candidates = routes.filter(({ pattern }) => pattern.test(path));
  const found = candidates.find((candidate) => candidate.method === method);
  if (!found) {
    const kind = candidates.length ? 'methodNotAllowed' : 'notFound';
    throw new ServiceError(kind, `The local sandbox does not implement ${method} ${path}`);
  }
  try {
    return { name: found.name, parameters: found.pattern.exec(path)?.slice(1).map(decodeURIComponent) ?? [] };
  } catch {
    throw new ServiceError('badRequest', `The path ${path} has an invalid percent escape`);
  }
}

function preflight({ headers }: IncomingMessage): Reply {
  return {
    status: 204,
    headers: {
      'Access-Control-Allow-Methods': 'GET, POST, PUT, PATCH, DELETE',
      'Access-Control-Allow-Headers': headers['access-control-request-headers'] ?? '',
    },
  };
}

function send(response: ServerResponse, { status = 200, body, headers }: Reply, format: Format): void {
  const content = body === undefined || headers?.['Content-Type'] ? (body as string | undefined) : encode(body, format);
  response.writeHead(status, {
    'Access-Control-Allow-Origin': '*',
    'Access-Control-Expose-Headers': 'Link, X-Ably-ErrorCode, X-Ably-ErrorMessage',
    ...(content !== undefined && {
      'Content-Type': contentTypes[format],
      'Content-Length': Buffer.byteLength(content),
    }),
    ...headers,
  });
  response.end(content);
}

function errorHeaders({ code, message }: ErrorInfo): Record<string, string> {
  return { 'X-Ably-ErrorCode': String(code), 'X-Ably-ErrorMessage': message.slice(0, 500).replace(/[^ -~]/g, '?') };
}
