import type { Worker } from 'node:worker_threads';
import type { Host, Sdk, SessionOptions } from '../../runner/sdk/index.js';
import { BoundSession } from './binding/bound-session.js';
import { Names } from './binding/names.js';
import { readBindingTable } from './binding/read-table.js';
import type { BindingTable } from './binding/schema.js';
import { Connection, DriverError } from './connection.js';
import { DriverSession } from './driver-session.js';
import { requireExports } from './find-sdk.js';
import type { Handshake } from './handshake.js';
import type { DriverCommand } from './pipe-messages.js';
import { startPipeThread } from './pipe.js';

export interface Driver extends DriverCommand {
  /** For a driver that speaks in its SDK's own names: the binding table, or the path of its file. */
  binding?: string | BindingTable;
}

function namesFor({ sdk, exports }: Handshake, table: BindingTable | undefined): Names | undefined {
  if (!table && !exports) return undefined;
  if (!table) throw new DriverError('has the capability native-names, and its manifest names no "binding" table', '');
  if (!exports) throw new DriverError('has a binding table, and lacks the capability native-names', '');
  const names = new Names(table, sdk.name, exports);
  requireExports(table, `${sdk.name} ${sdk.version}`, (name) => names.exported(name) !== undefined);
  return names;
}

/** A pool of driver processes. One that has gone wrong is replaced when the next session opens. */
export class DriverSdk implements Sdk {
  readonly handshake: Handshake;
  readonly lacks: Sdk['lacks'];
  private readonly names: Names | undefined;
  private connections: Connection[] = [];

  static async start({ binding, ...driver }: Driver, timeoutMs: number): Promise<DriverSdk> {
    const table = typeof binding === 'string' ? await readBindingTable(binding) : binding;
    const thread = await startPipeThread();
    try {
      return new DriverSdk(thread, driver, timeoutMs, table);
    } catch (error) {
      await thread.terminate();
      throw error;
    }
  }

  private constructor(
    private readonly thread: Worker,
    private readonly driver: DriverCommand,
    private readonly timeoutMs: number,
    table: BindingTable | undefined,
  ) {
    const connection = this.connection();
    this.handshake = connection.handshake;
    this.lacks = this.handshake.lacks;
    try {
      this.names = namesFor(this.handshake, table);
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  open(host: Host, options: SessionOptions): DriverSession | BoundSession {
    return this.names
      ? new BoundSession(this.names, this.connection(), host, options)
      : new DriverSession(this.connection(), host, options);
  }

  /** A process with room for another session. */
  connection(): Connection {
    for (const connection of this.connections) {
      const free = connection.listeners.size === 0;
      if (connection.usable() && (free || connection.handshake.concurrentSessions)) return connection;
      if (free) connection.close(0);
    }
    const started = new Connection(this.thread, this.driver, this.timeoutMs);
    this.connections = [...this.connections.filter((connection) => !connection.failure), started];
    return started;
  }

  async close(): Promise<void> {
    for (const connection of this.connections.splice(0)) connection.close();
    await this.thread.terminate();
  }
}
