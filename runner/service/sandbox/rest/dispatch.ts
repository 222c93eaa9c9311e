import type { IncomingMessage } from 'node:http';
import type { Apps } from '../apps/apps.js';
import { authenticate } from '../auth/authenticate.js';
import { identify } from '../auth/principal.js';
import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import { type Format, parseVersion } from '../wire/dialect.js';
import { appRoutes, openRoutes } from './app-routes.js';
import { batchRoutes } from './batch-routes.js';
import { channelRoutes } from './channel-routes.js';
import { chatRoutes } from './chat-routes.js';
import { objectRoutes } from './object-routes.js';
import { choice } from './pagination.js';
import { pushRoutes } from './push-routes.js';
import { credentialsOf, declaredClientId, isSecure, readBody, targetOf } from './request.js';
import type { Reply, Routes } from './route.js';
import { statsRoutes } from './stats-routes.js';

const guardedRoutes: Routes = {
  ...appRoutes,
  ...statsRoutes,
  ...channelRoutes,
  ...batchRoutes,
  ...objectRoutes,
  ...pushRoutes,
  ...chatRoutes,
};

const routes = Object.keys({ ...openRoutes, ...guardedRoutes }).map((name) => {
  const [method, path = ''] = name.split(' ');
  return { name, method, pattern: new RegExp(`^${path.replace(/:\w+/g, '([^/]+)')}$`) };
});

/** Answers a REST request. */
export async function dispatch(apps: Apps, request: IncomingMessage, format: Format): Promise<Reply> {
  const { headers } = request;
  const method = request.method === 'HEAD' ? 'GET' : (request.method ?? '');
  const { path, query } = targetOf(request);
  const { outboxes } = apps.memory;
  while (method !== 'GET' && outboxes.full) await outboxes.drained();
  const body = await readBody(request, limits.bodySize);
  const { name, parameters } = route(method, path);
  if (query.has('envelope')) choice(query, 'envelope', ['json', 'msgpack'], format);
  const version = parseVersion(headers['x-ably-version']?.toString() ?? query.get('v') ?? undefined, 1);
  const credentials = credentialsOf(request, query);
  const secure = isSecure(request);
  const call = { apps, path, query, headers, body, credentials, secure, dialect: { format, version } };

  const open = openRoutes[name];
  if (open) return open(call, ...parameters);
  const principal = identify(await authenticate(apps, credentials), declaredClientId(request));
  const { app } = principal.key;
  try {
    app.checkSecurity(secure);
    const reply = await (guardedRoutes[name] as Routes[string])({ ...call, principal }, ...parameters);
    app.stats.count('apiRequests.succeeded');
    return reply;
  } catch (error) {
    app.stats.count('apiRequests.failed');
    throw error;
  }
}

function route(method: string, path: string): { name: string; parameters: string[] } {
  const candidates = routes.filter(({ pattern }) => pattern.test(path));
  const found = candidates.find((candidate) => candidate.method === method);
  if (!found) {
    const kind = candidates.length && !path.startsWith('/keys/') ? 'methodNotAllowed' : 'notFound';
    throw new ServiceError(kind, `The local sandbox does not implement ${method} ${path}`);
  }
  try {
    return { name: found.name, parameters: found.pattern.exec(path)?.slice(1).map(decodeURIComponent) ?? [] };
  } catch {
    throw new ServiceError('badRequest', `The path ${path} has an invalid percent escape`);
  }
}
