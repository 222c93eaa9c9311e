import { ServiceError } from '../errors.js';
import { itemSerial, randomId, SITE_CODE } from '../identifiers.js';
import { overheads } from '../limits.js';
import { ChannelObjects } from '../objects/channel-objects.js';
import { weight } from '../memory/measure.js';
import { Retained } from '../memory/retained.js';
import { MessageAction } from '../wire/constants.js';
import type { Message } from '../wire/items.js';
import type { ChannelContext, ChannelHost, ChannelRules, FrameCache, Subscriber } from './context.js';
import type { ChannelEvent, MessageEvent, PublishResult } from './events.js';
import { Messages } from './messages.js';
import { isMetachannel } from './names.js';
import { occupancyOf } from './occupancy.js';
import { Presence } from './presence.js';

export class Channel implements ChannelContext {
  readonly rules: ChannelRules;
  readonly attachments = new Set<Subscriber>();
  readonly messages: Messages;
  readonly presence: Presence;
  readonly objects: ChannelObjects;
  /** Recent events, for clients that re-attach. */
  private readonly backlog: Retained<ChannelEvent>;
  private readonly resultsById: Retained<PublishResult>;
  private readonly firstHorizon: string;
  private lastUsed = 0;
  active = false;

  constructor(
    readonly app: ChannelHost,
    readonly name: string,
  ) {
    const { retention, persistedRetention } = app.timings;
    app.memory.state.take(overheads.channel + weight(name));
    this.rules = app.rulesFor(name);
    const historyAge = this.rules.persisted || this.rules.mutableMessages ? persistedRetention : retention;
    this.messages = new Messages(this, historyAge);
    this.presence = new Presence(this, historyAge);
    this.objects = new ChannelObjects(this);
    this.backlog = new Retained(app.memory.history, retention);
    this.resultsById = new Retained(app.memory.receipts, retention);
    this.firstHorizon = app.forgottenUpTo;
  }

  /** Every event after this serial is still in the backlog. */
  get horizon(): string {
    return this.backlog.lastDropped ?? this.firstHorizon;
  }

  /** Even an empty channel is kept for a while, to vouch to a returning client that it has missed nothing. */
  get disposable(): boolean {
    if (this.active || Date.now() - this.lastUsed < this.app.timings.retention) return false;
    return (
      this.objects.empty && [this.backlog, this.messages.history, this.presence.history].every(({ size }) => !size)
    );
  }

  /** Those that are still retained, and whether that is all of them. */
  eventsAfter(serial: string): { events: ChannelEvent[]; complete: boolean } {
    if (!this.app.serials.issued(serial)) return { events: [], complete: false };
    return { events: this.backlog.values().filter((event) => event.serial > serial), complete: serial >= this.horizon };
  }

  broadcast(event: ChannelEvent, { replayable = true } = {}): void {
    if (replayable) this.backlog.add(event.serial, event, weight(event));
    const frames: FrameCache = new Map();
    for (const attachment of this.attachments) attachment.deliver(event, frames);
    this.activate();
  }

  /** Runs `publish` unless a recent publish had the same client-supplied ids, whose result then stands. */
  once<Result extends PublishResult>(
    kind: string,
    ids: (string | undefined)[],
    publish: (id?: string) => Result,
  ): Result {
    const id = commonId(ids);
    if (id === undefined) return publish();
    const key = `${kind} ${ids[0]}`;
    const earlier = this.resultsById.get(key) as Result | undefined;
    if (earlier) return earlier;
    const result = publish(id);
    this.resultsById.add(key, result, weight(result));
    return result;
  }

  /** A message from the service itself. */
  announcement(name: string, data: unknown, action = MessageAction.MESSAGE_CREATE): MessageEvent {
    const [channelSerial, timestamp] = [this.app.serials.next(), Date.now()];
    const serial = itemSerial(channelSerial, 0);
    const payload = typeof data === 'string' ? { data } : { data: JSON.stringify(data), encoding: 'json' };
    const message: Message = {
      id: `${randomId(9)}:0`,
      name,
      ...payload,
      action,
      timestamp,
      serial,
      version: { serial, timestamp },
    };
    return { kind: 'message', serial: channelSerial, items: [message] };
  }

  details(): object {
    const status = { isActive: this.active, occupancy: { metrics: occupancyOf(this) } };
    return { channelId: this.name, name: this.name, status };
  }

  occupancyChanged(): void {
    this.activate();
    let metrics: Record<string, number> | undefined;
    for (const attachment of this.attachments) {
      if (attachment.options.occupancy) attachment.reportOccupancy((metrics ??= occupancyOf(this)));
    }
  }

  activate(): void {
    this.lastUsed = Date.now();
    // A metachannel has no lifecycle of its own.
    if (this.active || isMetachannel(this.name)) return;
    this.active = true;
    this.app.stats.opened('channels', ++this.app.activeChannels);
    this.announceLifecycle('channel.opened', 'channel.region.active');
  }

  sweep(): void {
    for (const store of this.stores) store.trim();
    this.objects.collectGarbage();
    const occupied = this.attachments.size > 0 || this.presence.size > 0;
    if (!this.active || occupied || Date.now() - this.lastUsed < this.app.timings.channelIdle) return;
    this.active = false;
    this.app.activeChannels--;
    this.announceLifecycle('channel.region.inactive', 'channel.closed');
  }

  /** Gives back the memory of a channel that is being forgotten. */
  release(): void {
    for (const store of this.stores) store.clear();
    this.app.memory.state.adjust(-overheads.channel - weight(this.name));
  }

  private get stores(): Retained<unknown>[] {
    return [this.backlog, this.resultsById, this.messages.history, this.presence.history];
  }

  private announceLifecycle(...events: string[]): void {
    for (const event of events) {
      const region = event.includes('.region.') ? SITE_CODE : undefined;
      this.app.announceLifecycle(event, { ...this.details(), region });
    }
  }
}

/** RSL1k: one item may have any id; several have none, or `base:0`, `base:1` and so on. */
function commonId(ids: (string | undefined)[]): string | undefined {
  if (!ids.some(Boolean)) return undefined;
  const base = ids[0]?.replace(/:0$/, '');
  if (ids.length === 1 || ids.every((id, index) => id === `${base}:${index}`)) return base;
  throw new ServiceError(
    'invalidMessageId',
    'Messages published together need the ids BASE:0, BASE:1 and so on, or none',
  );
}
