import { randomBytes } from 'node:crypto';
import { type Answer, jsonAnswer } from '../../network/index.js';
import { type Received } from '../serve.js';
import { ControlError } from './control-error.js';
import { limits } from './limits.js';
import { parseActionRequest, parseRulesRequest, parseSessionRequest, type Target } from './requests.js';
import { Session, type Upstream } from './session.js';

type Handler = (id: string, body: Buffer) => Answer | Promise<Answer>;

/** The routes of Ably's Go proxy, and the sessions that they manage. */
export class ControlApi {
  private readonly sessions = new Map<string, Session>();

  private readonly routes = new Map<string, Record<string, Handler>>([
    ['/health', { GET: () => jsonAnswer(200, { ok: true }) }],
    ['/sessions', { POST: (_id, body) => this.create(body) }],
    ['/sessions/{id}', { GET: (id) => this.describe(id), DELETE: (id) => this.remove(id) }],
    ['/sessions/{id}/rules', { POST: (id, body) => this.addRules(id, body) }],
    ['/sessions/{id}/actions', { POST: (id, body) => this.trigger(id, body) }],
    ['/sessions/{id}/log', { GET: (id) => this.readLog(id) }],
  ]);

  constructor(private readonly upstreamOf: (target: Target) => Upstream) {}

  async answer({ method, path, body }: Received): Promise<Answer> {
    const id = path.split('/')[2] ?? '';
    const handlers = this.routes.get(path.replace(/^\/sessions\/[^/]+/, '/sessions/{id}'));
    if (!handlers) return jsonAnswer(404, { error: `no route for ${path}` });
    const handler = handlers[method];
    if (!handler) return jsonAnswer(405, { error: `${path} takes ${Object.keys(handlers).join(' or ')}` });
    try {
      return await handler(id, body);
    } catch (error) {
      if (!(error instanceof ControlError)) throw error;
      return jsonAnswer(error.status, { error: error.message });
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.sessions.keys()].map((id) => this.remove(id)));
  }

  private async create(body: Buffer): Promise<Answer> {
    const request = parseSessionRequest(parseJson(body));
    if (this.sessions.size >= limits.sessions) throw new ControlError(429, `${limits.sessions} sessions are open`);
    const session = new Session(request, this.upstreamOf(request.target));
    let sessionId: string;
    do sessionId = randomBytes(4).toString('hex');
    while (this.sessions.has(sessionId));
    await session.open(() => void this.remove(sessionId));
    this.sessions.set(sessionId, session);
    return jsonAnswer(201, { sessionId, proxy: { host: `localhost:${session.port}`, port: session.port } });
  }

  private describe(sessionId: string): Answer {
    const { port, request, rules } = this.find(sessionId);
    return jsonAnswer(200, { sessionId, port, target: request.target, ruleCount: rules.length });
  }

  private addRules(id: string, body: Buffer): Answer {
    const session = this.find(id);
    const { rules, position } = parseRulesRequest(parseJson(body));
    session.rules.add(rules, position);
    session.touch();
    return jsonAnswer(200, { ruleCount: session.rules.length });
  }

  private async trigger(id: string, body: Buffer): Promise<Answer> {
    const session = this.find(id);
    const request = parseJson(body);
    session.touch();
    await session.trigger(parseActionRequest(request), request);
    return jsonAnswer(200, { ok: true });
  }

  private readLog(id: string): Answer {
    const session = this.find(id);
    // A check that something never happened would hold on a log with a gap.
    if (session.log.truncated) throw new ControlError(507, `the log outgrew its ${limits.logBytes / 1024 ** 2} MiB`);
    return logAnswer(session);
  }

  private async remove(id: string): Promise<Answer> {
    const session = this.find(id);
    this.sessions.delete(id);
    await session.close();
    return logAnswer(session);
  }

  private find(id: string): Session {
    const session = this.sessions.get(id);
    if (!session) throw new ControlError(404, `no session ${id}: it was deleted, has expired or never existed`);
    return session;
  }
}

function logAnswer({ log }: Session): Answer {
  return { ...jsonAnswer(200, undefined), body: Buffer.from(log.serialize()) };
}

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch (error) {
    throw new ControlError(400, `the body is not JSON: ${(error as Error).message}`);
  }
}
