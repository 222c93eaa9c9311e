import type { Channel } from '../channels/channel.js';
import type { FrameCache, Subscriber } from '../channels/context.js';
import type { ChannelEvent } from '../channels/events.js';
import { ServiceError } from '../errors.js';
import { randomId } from '../identifiers.js';
import { limits } from '../limits.js';
import { renderObjectMessage, renderObjectStates } from '../objects/render.js';
import { encode } from '../wire/codec.js';
import { Action, Flag, MessageAction, Mode } from '../wire/constants.js';
import type { Dialect } from '../wire/dialect.js';
import { type Message, sizeOf } from '../wire/items.js';
import { pagesOf } from '../wire/pages.js';
import { renderItem, renderMessage } from '../wire/render.js';
import { type AttachOptions, grantedModes } from './attach-options.js';
import type { Connection } from './connection.js';
import { DeltaStream } from './delta-stream.js';
import { SeenVersions } from './seen-versions.js';
import type { Transport } from './transport.js';

const modeToReceive = {
  message: Mode.SUBSCRIBE,
  presence: Mode.PRESENCE_SUBSCRIBE,
  annotation: Mode.ANNOTATION_SUBSCRIBE,
  object: Mode.OBJECT_SUBSCRIBE,
};

/** A connection's use of a channel. It outlives its transport for a while, silent, to keep the connection present. */
export class Attachment implements Subscriber {
  modes: number;
  private readonly deltas: DeltaStream | undefined;
  private readonly seen: SeenVersions | undefined;
  private reportedOccupancy = '';

  /** @param name The channel's name as the client spelt it, with any params. */
  constructor(
    private readonly connection: Connection,
    private readonly transport: Transport,
    readonly channel: Channel,
    readonly name: string,
    readonly options: AttachOptions,
  ) {
    this.modes = grantedModes(connection.principal, name, options.modes);
    this.deltas = options.delta ? new DeltaStream() : undefined;
    this.seen = channel.rules.mutableMessages ? new SeenVersions() : undefined;
  }

  get live(): boolean {
    return this.connection.transport === this.transport;
  }

  /** Confirms the attachment and sends the events after `serial`, where the client left off. */
  resume(serial: string): void {
    const { events, complete } = this.channel.eventsAfter(serial);
    // Objects are synchronised afresh, which covers their missed operations.
    const backlog = events.filter(({ kind }) => kind !== 'object');
    if (complete) return this.confirm(Flag.RESUMED, { channelSerial: serial }, backlog);
    const error = new ServiceError('continuityLost', 'Not all messages since that channelSerial are retained').info;
    this.confirm(
      0,
      { channelSerial: backlog.length ? this.channel.horizon : this.channel.app.serials.next(), error },
      backlog,
    );
  }

  /** Confirms the attachment from this moment on. */
  start({ continuing, rewind }: { continuing: boolean; rewind: boolean }): void {
    const channelSerial = this.channel.app.serials.next();
    this.confirm(continuing ? Flag.RESUMED : 0, { channelSerial }, rewind ? this.rewound(channelSerial) : []);
  }

  /** Applies new credentials. False if they leave no mode. */
  reauthorize(): boolean {
    const before = this.modes;
    this.modes = grantedModes(this.connection.principal, this.name, this.options.modes);
    if (this.modes && this.modes !== before && this.live) {
      this.start({ continuing: true, rewind: false });
      this.channel.occupancyChanged();
    }
    return this.modes !== 0;
  }

  deliver(event: ChannelEvent, frames?: FrameCache): void {
    if (this.live && this.receives(event)) this.send(event, frames);
  }

  reportOccupancy(all: Record<string, number>): void {
    const metrics = Object.fromEntries(Object.entries(all).filter(([name]) => this.options.occupancy?.includes(name)));
    const report = JSON.stringify(metrics);
    if (report === this.reportedOccupancy) return;
    this.reportedOccupancy = report;
    this.deliver(this.channel.announcement('[meta]occupancy', { metrics }, MessageAction.META));
  }

  syncPresence(): void {
    this.sync(Action.SYNC, 'presence', this.visibleMembers());
  }

  syncObjects(): void {
    if (!(this.modes & Mode.OBJECT_SUBSCRIBE)) return;
    const states = this.channel.objects.all().flatMap((object) => renderObjectStates(object, this.transport.dialect));
    this.sync(Action.OBJECT_SYNC, 'state', states);
  }

  private confirm(flags: number, fields: object, events: ChannelEvent[]): void {
    const backlog = events.filter((event) => this.receives(event));
    const members = this.visibleMembers();
    const contents =
      (backlog.length ? Flag.HAS_BACKLOG : 0) |
      (members.length ? Flag.HAS_PRESENCE : 0) |
      (this.modes & Mode.OBJECT_SUBSCRIBE ? Flag.HAS_OBJECTS : 0);
    const params = Object.keys(this.options.params).length ? this.options.params : undefined;
    this.transport.send({
      action: Action.ATTACHED,
      channel: this.name,
      flags: this.modes | contents | flags,
      params,
      ...fields,
    });
    for (const event of backlog) this.send(event);
    if (members.length) this.sync(Action.SYNC, 'presence', members);
    this.syncObjects();
  }

  private wants(message: Message): boolean {
    return message.action === MessageAction.META || (this.options.filter?.(message) ?? true);
  }

  private receives(event: ChannelEvent): boolean {
    const { kind, connectionId } = event;
    if (kind === 'message' && this.options.filter && !event.items.some((item) => this.wants(item))) return false;
    const own = connectionId === this.connection.id;
    // RTP17a: a connection always hears of its own members.
    if (own && kind === 'presence') return true;
    return (this.modes & modeToReceive[kind]) !== 0 && (!own || (this.options.echo ?? this.transport.echo));
  }

  /** The event as this attachment gets it: the same object, unless it differs from what others get. */
  private tailor(event: ChannelEvent): ChannelEvent {
    if (event.kind !== 'message') return event;
    const wanted = this.options.filter ? { ...event, items: event.items.filter((item) => this.wants(item)) } : event;
    return this.seen?.next(wanted) ?? wanted;
  }

  private send(published: ChannelEvent, shared?: FrameCache): void {
    const { dialect } = this.transport;
    const event = this.tailor(published);
    const frames = this.deltas || event !== published ? undefined : shared;
    const key = `${dialect.format} ${dialect.version} ${this.name}`;
    const header = { channel: this.name, channelSerial: event.serial, connectionId: event.connectionId };
    const frame =
      frames?.get(key) ?? encode({ ...this.render(event, dialect), ...header, timestamp: Date.now() }, dialect.format);
    frames?.set(key, frame);
    this.transport.write(frame);
    if (event.kind !== 'message' && event.kind !== 'presence') return;
    const kind = event.kind === 'message' ? 'messages' : 'presence';
    this.channel.app.stats.traffic('outbound.realtime', kind, event.items.map(sizeOf));
  }

  private render(event: ChannelEvent, dialect: Dialect): object {
    switch (event.kind) {
      case 'message': {
        const messages = event.items.map((message) => renderMessage(this.deltas?.next(message) ?? message, dialect));
        return { action: Action.MESSAGE, messages };
      }
      case 'presence':
        return { action: Action.PRESENCE, presence: event.items.map((item) => renderItem(item, dialect)) };
      case 'annotation':
        return { action: Action.ANNOTATION, annotations: event.items.map((item) => renderItem(item, dialect)) };
      case 'object':
        return { action: Action.OBJECT, state: event.items.map((item) => renderObjectMessage(item, dialect)) };
    }
  }

  private rewound(serial: string): ChannelEvent[] {
    const { count = 0, age = 0 } = this.options.rewind ?? {};
    if (!count) return [];
    const recent = this.channel.messages.history
      .values()
      .filter(({ latest }) => this.wants(latest))
      .slice(-count);
    return recent
      .filter(({ latest }) => latest.timestamp >= Date.now() - age)
      .map(({ latest }) => ({ kind: 'message', serial, items: [latest] }));
  }

  private visibleMembers(): object[] {
    return this.channel.presence
      .members()
      .filter(({ connectionId }) => this.modes & Mode.PRESENCE_SUBSCRIBE || connectionId === this.connection.id)
      .map((member) => renderItem(member, this.transport.dialect));
  }

  /** Sends pages whose channelSerial is `sequence:cursor`, with an empty cursor on the last. */
  private sync(action: number, field: string, items: object[]): void {
    const sequence = randomId(9);
    pagesOf(items, { mostItems: limits.syncPageSize }).forEach((page, index, { length }) => {
      const channelSerial = `${sequence}:${index + 1 < length ? index + 1 : ''}`;
      this.transport.send({ action, channel: this.name, channelSerial, [field]: page });
    });
  }
}
