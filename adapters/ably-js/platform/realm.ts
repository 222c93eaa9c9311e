import type { Host, SessionOptions } from '../../../runner/sdk/index.js';
import { Random } from '../../../runner/support/index.js';
import type { Instance, Js } from '../binding.js';
import type { Bundles } from './bundles.js';
import { EventLoop } from './event-loop.js';
import { Network } from './network.js';
import { surroundings } from './surroundings.js';

const pluginFiles = { LiveObjects: 'liveobjects.js' };

/**
 * One copy of the SDK with its own clock, randomness and network. It serves one test at a time. Later tests use it
 * again, as they would a module in any suite: a copy for each would double the time that a run takes.
 */
export class Realm {
  readonly loop = new EventLoop();
  readonly network = new Network();
  inUse = false;
  private random = new Random(0);
  private readonly around = surroundings(this.loop, this.network, () => this.random);
  private readonly modules = new Map<string, Js>();

  constructor(private readonly bundles: Bundles) {}

  enter(host: Host, { now, seed, plugins = [] }: SessionOptions): Instance {
    this.loop.restart(host, now);
    this.network.restart(host);
    const sdk: Instance = { Ably: this.module('ably-node.js'), plugins: {} };
    for (const name of plugins) {
      const exported = this.bundles.has(pluginFiles[name]) ? this.module(pluginFiles[name]) : undefined;
      if (exported) sdk.plugins[name] = exported[name] ?? exported;
    }
    // After loading, which only a realm's first test pays for, so that every test draws the same numbers.
    this.random = new Random(seed);
    this.inUse = true;
    return sdk;
  }

  leave(): void {
    this.inUse = false;
  }

  private module(file: string): Js {
    if (!this.modules.has(file)) this.modules.set(file, this.bundles.instantiate(file, this.around));
    return this.modules.get(file);
  }
}
