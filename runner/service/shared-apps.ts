import type { HeaderList } from '../sdk/index.js';
import {
  type Answer,
  endToEnd,
  exchange,
  failureAnswer,
  failureOf,
  provisioningCall,
  jsonAnswer,
} from '../network/index.js';
import { type Listener, type Received, serve } from './serve.js';

const createTimeoutMs = 30_000;
const deleteTimeoutMs = 10_000;

interface App {
  id: string;
  /** The `Authorization` header that deletes it. */
  authorization?: string;
}

/**
 * Stands between a run's workers and an endpoint's `/apps`. Each distinct body creates one app, however many tests
 * post it, and the apps are deleted on `close`, whether or not a test got as far as asking.
 */
export async function shareApps(origin: string, warn: (message: string) => void): Promise<Listener> {
  const creations = new Map<string, Promise<Answer>>();
  const apps = new Map<string, App>();

  const forward = ({ method, path, headers, body }: Received, timeoutMs: number): Promise<Answer> =>
    exchange(new URL(origin + path), {
      method,
      headers: { ...headers, accept: 'application/json' },
      body,
      signal: AbortSignal.timeout(timeoutMs),
    }).then(
      (answer) => ({ ...answer, headers: endToEnd(answer.headers) }),
      (error: Error) =>
        failureAnswer(error.name === 'AbortError' ? `no answer in ${timeoutMs / 1000} s` : error.message),
    );

  const create = (request: Received): Promise<Answer> => {
    const key = request.body.toString('latin1');
    const creation =
      creations.get(key) ??
      forward(request, createTimeoutMs).then((answer) => {
        const app = appIn(answer);
        if (app) apps.set(`/apps/${app.id}`, app);
        else creations.delete(key);
        return answer;
      });
    creations.set(key, creation);
    return creation;
  };

  const remove = async ([path, { id, authorization }]: [string, App]): Promise<void> => {
    const headers: HeaderList = authorization === undefined ? {} : { authorization };
    const answer = await forward({ method: 'DELETE', path, headers, body: Buffer.alloc(0) }, deleteTimeoutMs);
    if (answer.status < 300) return;
    warn(`The app ${id} at ${origin} could not be deleted (${failureOf(answer) ?? `HTTP ${answer.status}`}).`);
  };

  const listener = await serve(0, async (request) => {
    const call = provisioningCall(request.method, request.path);
    if (call === undefined) return jsonAnswer(404, { error: 'only POST /apps and DELETE /apps/{id} are served here' });
    if (call === 'create') return create(request);
    const app = apps.get(request.path.replace(/\/$/, ''));
    if (!app) return forward(request, deleteTimeoutMs);
    app.authorization ??= request.headers.authorization;
    return jsonAnswer(204, undefined);
  });

  return {
    port: listener.port,
    close: async () => {
      await listener.close();
      // An app that is still being created has to be deleted too.
      await Promise.all(creations.values());
      await Promise.all([...apps].map(remove));
    },
  };
}

function appIn({ status, body }: Answer): App | undefined {
  if (status >= 300) return undefined;
  try {
    const app = JSON.parse(Buffer.from(body).toString());
    const id: unknown = app.appId ?? app.app_id;
    const key: unknown = app.keys?.[0]?.keyStr ?? app.keys?.[0]?.key_str;
    if (typeof id !== 'string') return undefined;
    return { id, authorization: typeof key === 'string' ? `Basic ${Buffer.from(key).toString('base64')}` : undefined };
  } catch {
    return undefined;
  }
}
