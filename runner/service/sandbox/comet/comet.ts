import type { IncomingMessage, ServerResponse } from 'node:http';
import type { App } from '../apps/app.js';
import type { Apps } from '../apps/apps.js';
import { authenticate } from '../auth/authenticate.js';
import { ServiceError } from '../errors.js';
import { limits } from '../limits.js';
import { footprint } from '../memory/measure.js';
import type { Connection } from '../realtime/connection.js';
import { Inbox } from '../realtime/inbox.js';
import { credentialsOf, isSecure, readBody, targetOf } from '../rest/request.js';
import { noContent, type Reply } from '../rest/route.js';
import { Action } from '../wire/constants.js';
import { CometTransport } from './comet-transport.js';

interface Line {
  app: App;
  transport: CometTransport;
  inbox: Inbox;
}

const methodsOf: Record<string, string[]> = {
  connect: ['GET'],
  recv: ['GET'],
  send: ['POST'],
  close: ['GET', 'POST'],
  disconnect: ['GET', 'POST'],
};

/** The realtime protocol over plain HTTP requests, under /comet/. */
export class Comet {
  /** By connection key, which is new for each transport. */
  private readonly lines = new Map<string, Line>();

  constructor(private readonly apps: Apps) {}

  /** Gives no reply if the transport has taken the response, to write frames to. */
  async answer(request: IncomingMessage, response: ServerResponse): Promise<Reply | undefined> {
    const { path, query } = targetOf(request);
    const [, key = '', action = 'connect'] =
      /^\/comet\/(?:connect|([^/]+)\/(recv|send|close|disconnect))$/.exec(path) ?? refuse(request, 'notFound');
    if (!methodsOf[action]?.includes(request.method ?? '')) refuse(request, 'methodNotAllowed');
    if (action === 'connect') return void (await this.connect(request, response));

    const { app } = (await authenticate(this.apps, credentialsOf(request, query))).key;
    const connectionKey = key.replace(/%21/, '!');
    const line = this.lines.get(connectionKey);
    if (line?.app !== app || (!line.transport.open && action !== 'recv')) {
      // A client may say that it is leaving after its transport has gone.
      const connection = app.connectionWithKey(connectionKey);
      if (!connection || action === 'recv' || action === 'send') throw gone();
      if (action === 'close' && connection.key === connectionKey && !connection.transport) connection.dispose();
      return noContent;
    }
    if (action === 'recv') return void line.transport.read(response, query.get('stream') ?? undefined);
    if (action === 'send') return send(line, await readBody(request, limits.cometBodySize, limits.cometValues));
    await line.inbox.receive(() => ({ action: action === 'close' ? Action.CLOSE : Action.DISCONNECT }));
    return noContent;
  }

  close(): void {
    for (const { transport } of this.lines.values()) transport.drop();
  }

  private async connect(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { query } = targetOf(request);
    if ((query.get('format') ?? 'json') !== 'json')
      throw new ServiceError('invalidParameter', 'Comet speaks only JSON');
    let key = '';
    const transport = new CometTransport(this.apps.transportSettings(query, isSecure(request)), () =>
      this.lines.delete(key),
    );
    const inbox = new Inbox(this.apps, transport, credentialsOf(request, query));
    const connection: Connection | undefined = await inbox.opened.catch((error: unknown) => {
      transport.drop();
      throw error;
    });
    if (!connection) throw gone();
    key = connection.key;
    this.lines.set(key, { app: connection.app, transport, inbox });
    transport.read(response);
  }
}

async function send({ transport, inbox }: Line, frames: unknown): Promise<Reply> {
  if (!Array.isArray(frames)) throw new ServiceError('invalidBody', 'A Comet body is an array of protocol messages');
  if (frames.some((frame) => footprint(frame) > limits.frameSize)) {
    throw new ServiceError('bodyTooLarge', `A protocol message has at most ${limits.frameSize} bytes`);
  }
  const answers: object[] = [];
  for (const frame of frames as unknown[]) {
    const fault = await inbox.receive(() => {
      transport.answers = answers;
      return frame;
    });
    if (fault) throw fault;
  }
  // As on a WebSocket, a message's echo leaves before its ACK.
  transport.writeOut();
  return answers.length ? { body: answers } : noContent;
}

function gone(): ServiceError {
  return new ServiceError('transportGone', 'No Comet transport has that connection key; connect again');
}

function refuse(request: IncomingMessage, kind: 'notFound' | 'methodNotAllowed'): never {
  throw new ServiceError(kind, `The local sandbox does not implement ${request.method} ${targetOf(request).path}`);
}
