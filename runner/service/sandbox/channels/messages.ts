import { ServiceError } from '../errors.js';
import { itemSerial } from '../identifiers.js';
import { limits } from '../limits.js';
import { weight } from '../memory/measure.js';
import { Retained } from '../memory/retained.js';
import { MessageAction } from '../wire/constants.js';
import { type Annotation, type Draft, type Message, sizeOf } from '../wire/items.js';
import type { ChannelContext } from './context.js';
import type { MessageEvent, Origin, PublishResult } from './events.js';
import { stamp } from './stamp.js';

export interface StoredMessage {
  latest: Message;
  versions: Message[];
  versionBytes: number;
  annotations: Annotation[];
}

export class Messages {
  readonly history: Retained<StoredMessage>;

  constructor(
    private readonly channel: ChannelContext,
    maxAge: number,
  ) {
    this.history = new Retained(channel.app.memory.history, maxAge);
  }

  publish(drafts: Draft[], origin: Origin): PublishResult {
    const { channel } = this;
    if (drafts.some(({ action }) => action)) {
      throw new ServiceError('badRequest', 'Only new messages can be published here; send each edit on its own');
    }
    const channelSerial = channel.app.serials.next();
    const items = drafts.map((draft, index): Message => {
      const [item, serial] = [stamp(channel, draft, origin, index), itemSerial(channelSerial, index)];
      const version = { serial, timestamp: item.timestamp };
      return { ...item, name: draft.name, action: MessageAction.MESSAGE_CREATE, serial, version };
    });
    const ids = drafts.map(({ id }) => id);
    return channel.once('message', ids, (id = origin.id) => {
      channel.app.stats.traffic(
        origin.connectionId ? 'inbound.realtime' : 'inbound.rest',
        'messages',
        items.map(sizeOf),
      );
      this.emit({ kind: 'message', serial: channelSerial, connectionId: origin.connectionId, items });
      for (const { extras } of items) if (extras?.push) channel.app.pushToSubscribers(channel.name, extras.push);
      return { id, serials: items.map(({ serial }) => serial) };
    });
  }

  announce(name: string, data: unknown): void {
    this.emit(this.channel.announcement(name, data));
  }

  /** A message on a channel whose messages can be edited and annotated. */
  mutable(serial: string | undefined): StoredMessage {
    if (!this.channel.rules.mutableMessages) {
      throw new ServiceError('notMutable', `Channel "${this.channel.name}" is not in a namespace with mutableMessages`);
    }
    if (!serial) throw new ServiceError('invalidParameter', 'The serial of the message is missing');
    const stored = this.history.get(serial);
    if (!stored) throw new ServiceError('notFound', `Channel "${this.channel.name}" has no message "${serial}"`);
    return stored;
  }

  addVersion(stored: StoredMessage, next: Message): void {
    const { versions, versionBytes: before } = stored;
    stored.latest = next;
    versions.push(next);
    stored.versionBytes += weight(next);
    while (
      versions.length > limits.versionsPerMessage ||
      (versions.length > 1 && stored.versionBytes > limits.versionBytesPerMessage)
    ) {
      stored.versionBytes -= weight(versions.shift());
    }
    this.history.grow(next.serial, stored.versionBytes - before);
  }

  addAnnotation(stored: StoredMessage, annotation: Annotation): void {
    stored.annotations.push(annotation);
    this.history.grow(stored.latest.serial, weight(annotation));
  }

  private emit(event: MessageEvent): void {
    const lasting = event.items.filter(({ extras }) => extras?.ephemeral !== true);
    for (const message of lasting) {
      const versionBytes = weight(message);
      this.history.add(
        message.serial,
        { latest: message, versions: [message], versionBytes, annotations: [] },
        versionBytes,
      );
    }
    this.channel.broadcast(event, { replayable: lasting.length > 0 });
  }
}
