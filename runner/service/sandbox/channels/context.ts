import type { Stats } from '../stats/stats.js';
import type { SerialClock } from '../identifiers.js';
import type { Timings } from '../limits.js';
import type { Memory } from '../memory/memory.js';
import type { EncodedFrame } from '../memory/outbox.js';
import type { ChannelEvent, MessageEvent, PublishResult } from './events.js';

export interface ChannelRules {
  persisted?: boolean;
  pushEnabled?: boolean;
  mutableMessages?: boolean;
  /** Only identified clients may use the channel. */
  authenticated?: boolean;
}

/** What a channel needs of the app that holds it. */
export interface ChannelHost {
  readonly timings: Timings;
  readonly serials: SerialClock;
  readonly stats: Stats;
  readonly memory: Memory;
  activeChannels: number;
  readonly maxMembers: number;
  readonly forgottenUpTo: string;
  rulesFor(channel: string): ChannelRules;
  connectionWithKey(key: string): { id: string } | undefined;
  announceLifecycle(event: string, details: object): void;
  pushToSubscribers(channel: string, payload: unknown): void;
}

/** What a channel's messages, presence and objects need of it. */
export interface ChannelContext {
  readonly app: ChannelHost;
  readonly name: string;
  readonly rules: ChannelRules;
  broadcast(event: ChannelEvent, options?: { replayable?: boolean }): void;
  once<Result extends PublishResult>(
    kind: string,
    ids: (string | undefined)[],
    publish: (id?: string) => Result,
  ): Result;
  announcement(name: string, data: unknown): MessageEvent;
  occupancyChanged(): void;
}

/** One event's encoded frames, shared by the subscribers that would get the same bytes. */
export type FrameCache = Map<string, EncodedFrame>;

/** What a channel needs of those attached to it. */
export interface Subscriber {
  readonly modes: number;
  readonly options: { occupancy?: string[] };
  deliver(event: ChannelEvent, frames: FrameCache): void;
  reportOccupancy(metrics: Record<string, number>): void;
}
