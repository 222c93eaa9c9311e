import type { App } from '../apps/app.js';
import type { Apps } from '../apps/apps.js';
import { authenticate, type Credentials, credentialsInQuery } from '../auth/authenticate.js';
import { ANY_CLIENT, identify, identityOf, type Principal } from '../auth/principal.js';
import { errorInfo, ServiceError } from '../errors.js';
import { Action } from '../wire/constants.js';
import { parseVersion, since } from '../wire/dialect.js';
import { Connection, connectionKeyPattern } from './connection.js';
import { handleFrame } from './frames.js';
import type { Transport } from './transport.js';

/** What a client sends on one transport, handled in order. Whatever goes wrong ends this connection and no other. */
export class Inbox {
  /** Gives nothing if the client left first. */
  readonly opened: Promise<Connection | undefined>;
  private connection: Connection | undefined;
  /** Checking a token is asynchronous, and frames must not overtake it. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly apps: Apps,
    private readonly transport: Transport,
    credentials = credentialsInQuery(transport.query),
  ) {
    this.opened = open(apps, transport, credentials);
    void this.enqueue(async () => void (this.connection = await this.opened));
    transport.onLost = () => void this.enqueue(() => this.current?.disconnect());
  }

  /** Resolves when the frame has been handled, to the error if that ended the connection. */
  receive(read: () => unknown): Promise<unknown> {
    const { apps, transport } = this;
    return this.enqueue(async () => {
      while (apps.memory.outboxes.full && this.current) await apps.memory.outboxes.drained();
      const connection = this.current;
      if (connection) await handleFrame(read(), { apps, connection, transport });
    });
  }

  /** Ends the connection for good. */
  abandon(): void {
    void this.enqueue(() => this.current?.dispose());
  }

  private get current(): Connection | undefined {
    return this.connection?.transport === this.transport ? this.connection : undefined;
  }

  private enqueue(step: () => Promise<void> | void): Promise<unknown> {
    return (this.queue = this.queue.then(step).catch((error: unknown) => {
      if (this.current) this.current.fail(error);
      else this.transport.end({ action: Action.ERROR, error: errorInfo(error) });
      return error;
    }));
  }
}

async function open(apps: Apps, transport: Transport, credentials: Credentials): Promise<Connection | undefined> {
  const { query } = transport;
  transport.dialect.version = parseVersion(query.get('v') ?? undefined, since.resumeByChannelSerial);
  if ((query.get('format') ?? 'json') !== transport.dialect.format) {
    throw new ServiceError('invalidParameter', 'The format must be json or msgpack');
  }
  const principal = identify(await authenticate(apps, credentials), query.get('clientId') ?? undefined);
  if (!transport.open) return undefined;
  principal.key.app.checkSecurity(transport.secure);

  const key = query.get('resume') || query.get('recover');
  const earlier = key ? resumable(principal, key) : undefined;
  if (earlier instanceof Connection) {
    if (!query.get('resume')) earlier.recover();
    earlier.bind(transport, identify(principal, identityOf(earlier.principal)));
    return earlier;
  }
  const connection = new Connection(principal, transport.secure);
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
