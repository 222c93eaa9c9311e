import type { Host, SessionOptions } from '../../../runner/sdk/index.js';
import { Random, UsageError } from '../../../runner/support/index.js';
import type { Instance } from '../binding.js';
import { Declarations } from '../declarations.js';
import { isSupported } from '../exported.js';
import { supportedVersions } from '../names.js';
import type { Bundles, Loaded } from './bundles.js';
import { EventLoop } from './event-loop.js';
import { Gaps } from './gaps.js';
import { Network } from './network.js';
import { nodeSurroundings } from './node/surroundings.js';
import type { Machine, Surroundings } from './surroundings.js';
import { browserSurroundings, reactNativeSurroundings } from './web/surroundings.js';

const platforms = { node: nodeSurroundings, browser: browserSurroundings, 'react-native': reactNativeSurroundings };

/**
 * One copy of the SDK with its own clock, randomness and network. It serves one test at a time. Later tests use it
 * again, as they would a module in any suite: a copy for each would double the time that a run takes.
 */
export class Realm implements Machine {
  readonly loop: EventLoop;
  readonly network = new Network();
  readonly gaps = new Gaps();
  random = new Random(0);
  inUse = false;
  private readonly around: Surroundings;
  private readonly load: (file: string) => Loaded;
  private readonly main: Loaded;

  constructor(private readonly bundles: Bundles) {
    const { build, settings } = bundles;
    this.loop = new EventLoop(build.platform !== 'browser');
    this.around = platforms[build.platform](this);
    this.load = bundles.loader(this.around);
    const refuse = (problem: string): UsageError =>
      new UsageError(
        'UNSUPPORTED_SDK',
        `${settings.entry} in ${settings.build} ${problem}. uts supports ${supportedVersions}.`,
      );
    try {
      this.main = this.load(settings.entry);
    } catch (error) {
      throw refuse(`could not be loaded (${String(error).split('\n')[0]})`);
    }
    if (!isSupported(this.main.exports)) throw refuse('does not export the clients of a supported version');
  }

  enter(host: Host, { now, seed, plugins = [] }: SessionOptions): Instance {
    const { build, settings } = this.bundles;
    this.loop.restart(host, now);
    this.network.restart(host);
    this.around.reset?.();
    const used = plugins.flatMap((name) => {
      const file = settings.plugins[name];
      return file ? [{ name, ...this.load(file) }] : [];
    });
    // After loading, which only a realm's first test pays for, so that every test draws the same numbers.
    this.random = new Random(seed);
    this.inUse = true;
    return {
      Ably: this.main.exports,
      plugins: Object.fromEntries(used.map(({ name, exports }) => [name, exports[name] ?? exports])),
      declarations: new Declarations(
        settings.typings,
        [this.main, ...used].flatMap(({ sources }) => sources),
      ),
      platform: build.platform,
      around: this.around,
    };
  }

  leave(): void {
    this.inUse = false;
    this.gaps.raise();
  }
}
