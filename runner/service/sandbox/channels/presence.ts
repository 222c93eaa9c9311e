import { ServiceError } from '../errors.js';
import { itemSerial, randomId } from '../identifiers.js';
import { weight } from '../memory/measure.js';
import { Retained } from '../memory/retained.js';
import { PresenceAction } from '../wire/constants.js';
import { type Draft, type PresenceMessage, sizeOf } from '../wire/items.js';
import type { ChannelContext } from './context.js';
import type { Origin } from './events.js';
import { stamp } from './stamp.js';

const { ENTER, UPDATE, LEAVE, PRESENT } = PresenceAction;

export function memberKey({ connectionId, clientId }: PresenceMessage): string {
  return `${connectionId}:${clientId}`;
}

export class Presence {
  readonly history: Retained<{ serial: string; message: PresenceMessage }>;
  private readonly present = new Map<string, PresenceMessage>();

  constructor(
    private readonly channel: ChannelContext,
    maxAge: number,
  ) {
    this.history = new Retained(channel.app.memory.history, maxAge);
  }

  get size(): number {
    return this.present.size;
  }

  members(): PresenceMessage[] {
    return Array.from(this.present.values(), (member) => ({ ...member, action: PRESENT }));
  }

  publish(drafts: Draft[], origin: Origin & { connectionId: string }): void {
    const requests = drafts.map((draft, index): PresenceMessage => {
      const { action = -1 } = draft;
      if (![ENTER, UPDATE, LEAVE].includes(action)) {
        throw new ServiceError(
          'badRequest',
          `The presence action ${draft.action} is not an enter, an update or a leave`,
        );
      }
      // Clients order presence events by their ids (RTP2b2), so the service always assigns them.
      const { clientId, ...item } = stamp(this.channel, { ...draft, id: undefined }, origin, index);
      if (clientId === undefined) throw new ServiceError('presenceWithoutClientId', 'Presence needs a clientId');
      return { ...item, action, clientId, connectionId: origin.connectionId };
    });
    this.checkRoom(requests);
    this.channel.app.stats.traffic('inbound.realtime', 'presence', requests.map(sizeOf));
    // RTP17g: an automatic re-entry carries the id of the entry that it repeats, and is no news if that still stands.
    const news = requests.filter((request, index) => {
      const repeated = drafts[index]?.id;
      return request.action !== ENTER || !repeated || this.present.get(memberKey(request))?.id !== repeated;
    });
    this.emit(news.flatMap((request) => this.apply(request)));
  }

  /** Synthesises a leave for each member of a connection that has gone. */
  removeConnection(connectionId: string): void {
    const gone = [...this.present.values()].filter((member) => member.connectionId === connectionId);
    const [stem, timestamp] = [randomId(9), Date.now()];
    this.emit(
      gone.flatMap((member, index) => this.apply({ ...member, id: `${stem}:0:${index}`, action: LEAVE, timestamp })),
    );
  }

  private checkRoom(requests: PresenceMessage[]): void {
    const staying = new Map(requests.filter(({ action }) => action !== LEAVE).map((each) => [memberKey(each), each]));
    const keys = [...staying.keys()];
    const { maxMembers } = this.channel.app;
    if (this.size + keys.filter((key) => !this.present.has(key)).length > maxMembers) {
      throw new ServiceError('tooManyMembers', `A channel has at most ${maxMembers} presence members`);
    }
    const growth = keys.reduce((sum, key) => sum + weight(staying.get(key)) - weight(this.present.get(key)), 0);
    this.channel.app.memory.state.check(growth);
  }

  private apply(request: PresenceMessage): PresenceMessage[] {
    const key = memberKey(request);
    const member = this.present.get(key);
    this.channel.app.memory.state.adjust((request.action === LEAVE ? 0 : weight(request)) - weight(member));
    if (request.action !== LEAVE) {
      this.present.set(key, request);
      return [{ ...request, action: member ? UPDATE : ENTER }];
    }
    if (!member) return [];
    this.present.delete(key);
    return [request.data === undefined ? { ...request, data: member.data, encoding: member.encoding } : request];
  }

  private emit(items: PresenceMessage[]): void {
    if (!items.length) return;
    const channelSerial = this.channel.app.serials.next();
    items.forEach((message, index) => {
      const serial = itemSerial(channelSerial, index);
      this.history.add(serial, { serial, message }, weight(message));
    });
    this.channel.broadcast({ kind: 'presence', serial: channelSerial, connectionId: items[0]?.connectionId, items });
    this.channel.occupancyChanged();
  }
}
