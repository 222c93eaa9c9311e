import type { Issuer, Key } from '../auth/principal.js';
import { Revocations } from '../auth/revocations.js';
import { TIMESTAMP_WINDOW } from '../auth/tokens.js';
import { Channel } from '../channels/channel.js';
import type { ChannelHost, ChannelRules } from '../channels/context.js';
import { CHAT_SUFFIX, LIFECYCLE_CHANNEL } from '../channels/names.js';
import { ServiceError } from '../errors.js';
import { randomId, SerialClock } from '../identifiers.js';
import { limits, type Timings } from '../limits.js';
import type { Memory } from '../memory/memory.js';
import { Retained } from '../memory/retained.js';
import { notifySubscribers } from '../push/deliver.js';
import { PushRegistry } from '../push/registry.js';
import type { Connection } from '../realtime/connection.js';
import { Stats } from '../stats/stats.js';

/** The rules for the channels whose names start with `id:`. */
export interface Namespace extends ChannelRules {
  id: string;
}

export interface AppSettings {
  id: string;
  namespaces: Namespace[];
  maxMembers: number;
  tlsOnly?: boolean;
}

/** One app's state. Apps share nothing. */
export class App implements Issuer, ChannelHost {
  readonly id: string;
  readonly tokenSecret = randomId(32);
  readonly keys = new Map<string, Key<App>>();
  readonly channels = new Map<string, Channel>();
  readonly connections = new Map<string, Connection>();
  readonly serials = new SerialClock();
  readonly nonces: Retained<true>;
  readonly revocations: Revocations;
  readonly push: PushRegistry;
  readonly stats: Stats;
  readonly memory: Memory;
  readonly maxMembers: number;
  readonly openConnections = { 'connections.plain': 0, 'connections.tls': 0 };
  activeChannels = 0;
  private readonly lifecycle: Channel;
  /** Continuity from before this serial cannot be vouched for on a channel that is created now. */
  forgottenUpTo = '';

  constructor(
    readonly timings: Timings,
    shared: Memory,
    private readonly settings: AppSettings,
  ) {
    const state = shared.state.part();
    this.id = settings.id;
    this.maxMembers = settings.maxMembers;
    this.memory = { ...shared, state };
    this.nonces = new Retained(shared.receipts, 2 * TIMESTAMP_WINDOW);
    this.revocations = new Revocations(state);
    this.push = new PushRegistry(state);
    this.stats = new Stats(this.id, state);
    this.lifecycle = this.channel(LIFECYCLE_CHANNEL);
  }

  channel(name: string): Channel {
    let channel = this.channels.get(name);
    if (!channel) {
      if (this.channels.size >= limits.channelsPerApp) {
        throw new ServiceError('tooManyChannels', `An app has at most ${limits.channelsPerApp} channels`);
      }
      channel = new Channel(this, name);
      this.channels.set(name, channel);
    }
    return channel;
  }

  rulesFor(channel: string): ChannelRules {
    const [prefix] = channel.split(':');
    const rules = this.settings.namespaces.find(({ id }) => id === prefix) ?? {};
    return channel.endsWith(CHAT_SUFFIX) ? { ...rules, mutableMessages: true } : rules;
  }

  checkSecurity(secure: boolean): void {
    if (this.settings.tlsOnly && !secure) throw new ServiceError('tlsRequired', 'The app was created with tlsOnly');
  }

  connectionWithKey(key: string): Connection | undefined {
    const connection = this.connections.get(key.split('!')[0] ?? '');
    return connection?.hasKey(key) ? connection : undefined;
  }

  announceLifecycle(event: string, details: object): void {
    this.lifecycle.messages.announce(event, details);
  }

  pushToSubscribers(channel: string, payload: unknown): void {
    notifySubscribers(this, channel, payload);
  }

  /** Gives back all the memory that the app holds. */
  release(): void {
    for (const channel of this.channels.values()) channel.release();
    this.nonces.clear();
    this.memory.state.close();
  }

  sweep(): void {
    this.nonces.trim();
    for (const channel of this.channels.values()) {
      channel.sweep();
      if (!channel.disposable || channel === this.lifecycle) continue;
      this.channels.delete(channel.name);
      channel.release();
      if (channel.horizon > this.forgottenUpTo) this.forgottenUpTo = channel.horizon;
    }
  }
}
