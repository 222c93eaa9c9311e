import type { Key } from '../auth/principal.js';
import { ServiceError } from '../errors.js';
import { limits, type Timings } from '../limits.js';
import { divideMemory, type Memory } from '../memory/memory.js';
import type { TransportSettings } from '../realtime/transport.js';
import type { App } from './app.js';

export class Apps {
  private readonly apps = new Map<string, App>();
  readonly memory: Memory;
  /** Where the sandbox listens. */
  readonly ports: { port: number; tlsPort?: number } = { port: 0 };

  constructor(
    readonly timings: Timings,
    memoryCap?: number,
  ) {
    this.memory = divideMemory(timings, memoryCap);
  }

  transportSettings(query: URLSearchParams, secure: boolean): TransportSettings {
    return { query, secure, timings: this.timings, outboxes: this.memory.outboxes };
  }

  add(app: App): void {
    if (this.apps.size >= limits.apps) {
      throw new ServiceError(
        'tooManyApps',
        `The sandbox holds at most ${limits.apps} apps; delete those you have used`,
      );
    }
    this.apps.set(app.id, app);
  }

  find(id: string): App | undefined {
    return this.apps.get(id);
  }

  key(name: string): Key<App> {
    const [appId = ''] = name.split('.');
    const app = this.apps.get(appId);
    if (!app) throw new ServiceError('unauthenticated', `This sandbox has no app "${appId}"`);
    const key = app.keys.get(name);
    if (!key) throw new ServiceError('unknownKey', `The app has no key "${name}"`);
    return key;
  }

  delete(app: App): void {
    this.apps.delete(app.id);
    const error = new ServiceError('notFound', `The app "${app.id}" has been deleted`);
    for (const connection of app.connections.values()) connection.fail(error);
    app.release();
  }

  sweep(): void {
    for (const app of this.apps.values()) app.sweep();
  }

  close(): void {
    for (const app of this.apps.values()) {
      for (const connection of app.connections.values()) connection.dispose();
    }
    this.apps.clear();
  }
}
