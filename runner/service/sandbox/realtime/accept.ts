import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { App } from '../apps/app.js';
import type { Apps } from '../apps/apps.js';
import { authenticate, credentialsInQuery } from '../auth/authenticate.js';
import { ANY_CLIENT, identify, identityOf, type Principal } from '../auth/principal.js';
import { errorInfo, ServiceError } from '../errors.js';
import { decode } from '../wire/codec.js';
import { Action } from '../wire/constants.js';
import { parseVersion, since } from '../wire/dialect.js';
import { Connection, connectionKeyPattern } from './connection.js';
import { handleFrame } from './frames.js';
import { Transport } from './transport.js';

/** Serves one WebSocket. Whatever goes wrong on it ends this connection and no other. */
export function accept(apps: Apps, socket: WebSocket, stream: Duplex, query: URLSearchParams): void {
  const transport = new Transport(socket, stream, query, apps.timings.maxIdleInterval);
  let connection: Connection | undefined;
  const current = (): Connection | undefined => (connection?.transport === transport ? connection : undefined);

  // Checking a token is asynchronous, and frames must not overtake it.
  let queue = Promise.resolve();
  const enqueue = (step: () => Promise<void> | void): void => {
    queue = queue.then(step).catch((error: unknown) => {
      if (current()) connection?.fail(error);
      else transport.end({ action: Action.ERROR, error: errorInfo(error) });
    });
  };

  enqueue(async () => {
    connection = await open(apps, transport);
  });
  socket.on('message', (bytes: Buffer) =>
    enqueue(() => {
      const active = current();
      return (
        active &&
        handleFrame(decode(bytes, transport.dialect.format, 'protocol'), { apps, connection: active, transport })
      );
    }),
  );
  // An oversized or invalid WebSocket frame: ws has already sent the close code that says so.
  socket.on('error', () => enqueue(() => current()?.dispose()));
  socket.on('close', () => enqueue(() => current()?.disconnect()));
}

async function open(apps: Apps, transport: Transport): Promise<Connection | undefined> {
  const { query } = transport;
  transport.dialect.version = parseVersion(query.get('v') ?? undefined, since.resumeByChannelSerial);
  if ((query.get('format') ?? 'json') !== transport.dialect.format) {
    throw new ServiceError('invalidParameter', 'The format must be json or msgpack');
  }
  const principal = identify(await authenticate(apps, credentialsInQuery(query)), query.get('clientId') ?? undefined);
  if (!transport.open) return undefined;

  const key = query.get('resume') || query.get('recover');
  const earlier = key ? resumable(principal, key) : undefined;
  if (earlier instanceof Connection) {
    if (!query.get('resume')) earlier.recover();
    earlier.bind(transport, identify(principal, identityOf(earlier.principal)));
    return earlier;
  }
  const connection = new Connection(principal);
  connection.bind(transport, principal, earlier?.info);
  return connection;
}

/** The connection with this key, or why the client gets a new one instead (RTN15c7). */
function resumable(principal: Principal<App>, key: string): Connection | ServiceError {
  if (!connectionKeyPattern.test(key)) return new ServiceError('malformedResumeKey', 'Invalid connection key');
  const connection = principal.key.app.connectionWithKey(key);
  if (!connection)
    return new ServiceError('connectionGone', 'Unable to recover the connection: it has closed or expired');
  const identity = identityOf(connection.principal);
  if (identity !== undefined && principal.clientId !== identity && principal.clientId !== ANY_CLIENT) {
    return new ServiceError('incompatibleResume', 'The connection belongs to another clientId');
  }
  return connection;
}
