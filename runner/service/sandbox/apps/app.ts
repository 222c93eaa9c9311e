import { randomBytes } from 'node:crypto';
import type { Issuer, Key } from '../auth/principal.js';
import { Revocations } from '../auth/revocations.js';
import { TIMESTAMP_WINDOW } from '../auth/tokens.js';
import { Channel } from '../channels/channel.js';
import type { ChannelHost, ChannelRules } from '../channels/context.js';
import { LIFECYCLE_CHANNEL } from '../channels/names.js';
import { ServiceError } from '../errors.js';
import { randomId, SerialClock } from '../identifiers.js';
import { limits, type Timings } from '../limits.js';
import { notifySubscribers } from '../push/deliver.js';
import { PushRegistry } from '../push/registry.js';
import type { Connection } from '../realtime/connection.js';
import { Retained } from '../retained.js';
import { Stats } from './stats.js';

/** The rules for the channels whose names start with `id:`. */
export interface Namespace extends ChannelRules {
  id: string;
}

/** One app's state. Apps share nothing. */
export class App implements Issuer, ChannelHost {
  readonly id = randomBytes(4).toString('hex');
  readonly tokenSecret = randomId(32);
  readonly keys = new Map<string, Key<App>>();
  readonly channels = new Map<string, Channel>();
  readonly connections = new Map<string, Connection>();
  readonly serials = new SerialClock();
  readonly nonces = new Retained<true>(2 * TIMESTAMP_WINDOW);
  readonly revocations = new Revocations();
  readonly push = new PushRegistry();
  readonly stats = new Stats(this.id);
  private readonly lifecycle: Channel;
  /** Continuity from before this serial cannot be vouched for on a channel that is created now. */
  forgottenUpTo = '';

  constructor(
    readonly timings: Timings,
    readonly namespaces: Namespace[],
    readonly maxMembers: number,
  ) {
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
    return this.namespaces.find(({ id }) => id === prefix) ?? {};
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

  sweep(): void {
    this.nonces.trim();
    for (const channel of this.channels.values()) {
      channel.sweep();
      if (!channel.disposable || channel === this.lifecycle) continue;
      this.channels.delete(channel.name);
      if (channel.horizon > this.forgottenUpTo) this.forgottenUpTo = channel.horizon;
    }
  }
}
