import type { Worker } from 'node:worker_threads';
import type { Host, Sdk, SessionOptions } from '../../runner/sdk/index.js';
import { Connection } from './connection.js';
import { DriverSession } from './driver-session.js';
import type { Handshake } from './handshake.js';
import type { DriverCommand } from './pipe-messages.js';
import { startPipeThread } from './pipe.js';

/** A pool of driver processes. One that has gone wrong is replaced when the next session opens. */
export class DriverSdk implements Sdk {
  readonly handshake: Handshake;
  readonly lacks: Sdk['lacks'];
  private connections: Connection[] = [];

  static async start(driver: DriverCommand, timeoutMs: number): Promise<DriverSdk> {
    const thread = await startPipeThread();
    try {
      return new DriverSdk(thread, driver, timeoutMs);
    } catch (error) {
      await thread.terminate();
      throw error;
    }
  }

  private constructor(
    private readonly thread: Worker,
    private readonly driver: DriverCommand,
    private readonly timeoutMs: number,
  ) {
    this.handshake = this.connection().handshake;
    this.lacks = this.handshake.lacks;
  }

  open(host: Host, options: SessionOptions): DriverSession {
    return new DriverSession(this.connection(), host, options);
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
