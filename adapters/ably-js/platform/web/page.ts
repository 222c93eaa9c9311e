import type { Machine } from '../surroundings.js';
import { pageUrl } from './requests.js';
import { Storage } from './storage.js';
import { Target } from './target.js';

class Window extends Target {
  override fire(type: string): void {
    super.fire(type);
  }
}

/** One tab of a browser: the window's events, and the storage that outlasts a reload. */
export class Page {
  readonly globals: Record<string, unknown>;
  private window: Window;
  private readonly navigator = { userAgent: 'Mozilla/5.0 (uts)', onLine: true };
  private readonly storages = { localStorage: new Storage(), sessionStorage: new Storage() };

  constructor(private readonly machine: Machine) {
    this.window = new Window(machine.loop);
    const { href, origin, protocol, host, hostname } = pageUrl;
    this.globals = {
      ...this.storages,
      Window,
      isSecureContext: true,
      navigator: this.navigator,
      location: { href, origin, protocol, host, hostname },
      addEventListener: (...args: Parameters<Target['addEventListener']>) => this.window.addEventListener(...args),
      removeEventListener: (...args: Parameters<Target['removeEventListener']>) =>
        this.window.removeEventListener(...args),
    };
    machine.network.onChange = (online) => {
      this.navigator.onLine = online;
      this.window.fire(online ? 'online' : 'offline');
    };
  }

  readonly reset = (): void => {
    this.window = new Window(this.machine.loop);
    this.navigator.onLine = true;
    for (const storage of Object.values(this.storages)) storage.clear();
  };

  /** The old page's clients lose their timers, sockets and listeners, and so never run again. */
  readonly reload = async (): Promise<void> => {
    const { loop, network } = this.machine;
    for (const event of ['beforeunload', 'pagehide', 'unload']) {
      this.window.fire(event);
      await new Promise((resolve) => loop.nextTick(resolve));
    }
    this.window = new Window(loop);
    network.goAway();
    loop.drop();
  };
}
