import type { HeaderList } from '../../sdk/index.js';
import type { LogEvent } from './proxy-log.js';
import type { ServiceAddress } from './address.js';
import { type Answer, exchange } from './exchange.js';
import { sandboxHost } from './hosts.js';
import { learnFromBody, learnFromRequest } from './learn-secrets.js';
import { failureOf } from './relay-failure.js';
import { route, sessionPorts } from './route.js';

/**
 * A statement of a spec that could not be carried out. `spec` is true when the spec asked for something wrong (a
 * malformed rule, a host that a run never reaches); false when the service or the state of the session is the cause.
 */
export class ServiceError extends Error {
  override readonly name = 'ServiceError';

  constructor(
    message: string,
    readonly spec: boolean,
    /** The control API's status. 409 from `triggerAction` means that the SDK has no open socket. */
    readonly status?: number,
  ) {
    super(message);
  }
}

export interface ServiceRequest {
  method: string;
  url: string;
  headers?: HeaderList;
  body?: Uint8Array | string;
}

/** Makes one of a spec's own requests. Any HTTP status is an answer; no answer is a `ServiceError`. */
export async function serviceRequest(address: ServiceAddress, request: ServiceRequest): Promise<Answer> {
  const { method, url, headers, body } = request;
  const way = route(address, method, url);
  if (way.kind !== 'dial') {
    throw new ServiceError(`A spec can send requests only to ${sandboxHost} and its proxy sessions, not ${url}`, true);
  }
  const noAnswer = (why: string): never => {
    const { pathname } = way.url;
    throw new ServiceError(
      `${method} ${pathname} got no answer from ${address.endpoint ?? 'the sandbox'}: ${why}`,
      false,
    );
  };
  const bytes = typeof body === 'string' ? Buffer.from(body) : body;
  const answer = await exchange(way.url, { method, headers, body: bytes }).catch((error) => noAnswer(error.message));
  const failure = failureOf(answer);
  if (failure) noAnswer(failure);
  if (address.endpoint !== null) {
    learnFromRequest(request);
    learnFromBody(answer);
  }
  return answer;
}

export interface ProxySession {
  sessionId: string;
  port: number;
  addRules(rules: unknown, position?: unknown): Promise<void>;
  triggerAction(action: unknown): Promise<void>;
  /** After `close`, the log as it stood then. */
  getLog(): Promise<LogEvent[]>;
  /** Safe to call twice. */
  close(): Promise<void>;
}

/**
 * Opens a session in front of the service. Rules and actions are plain JSON, which the proxy checks.
 * A `LiveNetwork` reaches the session only from the thread that opened it.
 */
export async function createProxySession(
  address: ServiceAddress,
  options: { rules?: unknown; port?: number; timeoutMs?: number } = {},
): Promise<ProxySession> {
  const call = async <T>(method: string, path: string, body?: object): Promise<T> => {
    const answer = await exchange(new URL(path, address.controlOrigin), {
      method,
      body: body && Buffer.from(JSON.stringify(body)),
    });
    const json = JSON.parse(Buffer.from(answer.body).toString()) as T & { error?: string };
    if (answer.status < 300) return json;
    throw new ServiceError(`The proxy refused: ${json.error}`, answer.status === 400, answer.status);
  };

  // The test's own time limit ends the session, so it expires only if the spec asks for that.
  const { rules, port, timeoutMs = 2 ** 31 - 1 } = options;
  const target = { realtimeHost: sandboxHost, restHost: sandboxHost };
  const { sessionId, proxy } = await call<{ sessionId: string; proxy: { port: number } }>('POST', '/sessions', {
    target,
    rules,
    port,
    timeoutMs,
  });
  sessionPorts.set(sessionId, proxy.port);

  const path = `/sessions/${sessionId}`;
  const events = async (method: string, at: string): Promise<LogEvent[]> => {
    const log = await call<{ events: LogEvent[]; truncated?: true }>(method, at);
    if (log.truncated) throw new ServiceError("The proxy's log outgrew its limit", false);
    return log.events;
  };
  let finalLog: Promise<LogEvent[]> | undefined;
  return {
    sessionId,
    port: proxy.port,
    addRules: async (more, position) => void (await call('POST', `${path}/rules`, { rules: more, position })),
    triggerAction: async (action) => void (await call('POST', `${path}/actions`, action as object)),
    getLog: () => finalLog ?? events('GET', `${path}/log`),
    close: async () => {
      sessionPorts.delete(sessionId);
      finalLog ??= events('DELETE', path);
      // A session that has expired, or whose log overflowed, is closed all the same.
      await finalLog.catch((error) => {
        if (!(error instanceof ServiceError)) throw error;
      });
    },
  };
}
