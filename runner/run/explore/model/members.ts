import type { Plain } from '../walk/plain.js';

export interface Member {
  action: string;
  clientId: string;
  connectionId: string;
  id: string;
  timestamp: number;
  data: Plain;
}

export const memberKey = ({ connectionId, clientId }: Pick<Member, 'connectionId' | 'clientId'>): string =>
  `${connectionId}:${clientId}`;

const synthesized = ({ id, connectionId }: Member): boolean => !id.startsWith(connectionId);

/** RTP2b. A message is no newer than itself, so a sync that repeats a member emits nothing (RTP5f). */
function isNewer(incoming: Member, existing: Member): boolean {
  if (synthesized(incoming) || synthesized(existing)) return incoming.timestamp >= existing.timestamp;
  const [[, serial = 0, index = 0] = [], [, oldSerial = 0, oldIndex = 0] = []] = [incoming, existing].map(({ id }) =>
    id.split(':').map(Number),
  );
  return serial === oldSerial ? index > oldIndex : serial > oldSerial;
}

const event = ({ action, clientId, data }: Member): Plain[] => [action, clientId, data];

/** The two presence maps of a channel, as RTP2, RTP17, RTP18 and RTP19 define them. Methods give the events due. */
export class Members {
  readonly all = new Map<string, Member>();
  readonly own = new Map<string, Member>();
  /** RTP17 has msgSerials compared across connections, which RTP17h cannot mean. */
  ownUnsure = false;
  /** The sync was announced to a channel that was attached and has continuity, so it may count only from its first SYNC. */
  syncUnsure = false;
  /** The sync under way. It has no `id` until its first SYNC. `touched` outlasts a restart, and `unseen` does not. */
  sync: { id: string | undefined; unseen: Set<string>; touched: Set<string> } | undefined;

  get present(): Member[] {
    return [...this.all.values()].filter(({ action }) => action !== 'ABSENT');
  }

  apply(message: Member, connectionId: string | null): Plain[][] {
    const key = memberKey(message);
    const existing = this.all.get(key);
    const leaves = message.action === 'LEAVE';
    if (!leaves) {
      this.sync?.unseen.delete(key);
      this.sync?.touched.add(key);
    }
    if (message.connectionId === connectionId) {
      const own = this.own.get(message.clientId);
      if (own && !isNewer(message, own) && own.id !== message.id) this.ownUnsure = true;
      if (!leaves) this.own.set(message.clientId, message);
      else if (!synthesized(message)) this.own.delete(message.clientId);
    }
    if (existing ? !isNewer(message, existing) : leaves) return [];
    if (leaves && !this.sync) this.all.delete(key);
    else this.all.set(key, { ...message, action: leaves ? 'ABSENT' : 'PRESENT' });
    return leaves && this.sync ? [] : [event(message)];
  }

  startSync(id: string | undefined): void {
    this.syncUnsure = false;
    this.sync = { id, unseen: new Set(this.all.keys()), touched: this.sync?.touched ?? new Set() };
  }

  endSync(): Plain[][] {
    const gone = this.present.filter((member) => this.sync?.unseen.has(memberKey(member)));
    for (const [key, member] of this.all) if (member.action === 'ABSENT' || gone.includes(member)) this.all.delete(key);
    this.sync = undefined;
    return gone.map((member) => event({ ...member, action: 'LEAVE' }));
  }

  clear(): void {
    this.all.clear();
    this.own.clear();
    this.ownUnsure = false;
    this.sync = undefined;
  }
}
