import { HOUR, MINUTE } from '../limits.js';
import { since } from '../wire/dialect.js';

/** Each counter's entry, and its place in the nested shape of protocol versions before 3. */
const counters = {
  messagesIn: ['messages.inbound.all.messages.count', 'inbound.all.messages.count'],
  messagesOut: ['messages.outbound.all.messages.count', 'outbound.all.messages.count'],
  presenceIn: ['messages.inbound.all.presence.count', 'inbound.all.presence.count'],
  presenceOut: ['messages.outbound.all.presence.count', 'outbound.all.presence.count'],
  connections: ['connections.all.opened', 'connections.all.opened'],
  channels: ['channels.opened', 'channels.opened'],
  requests: ['apiRequests.all.succeeded', 'apiRequests.succeeded'],
  tokens: ['apiRequests.tokenRequests.succeeded', 'tokenRequests.succeeded'],
} as const;

/** How much of `yyyy-mm-dd:hh:mm` identifies an interval. */
export const units = { minute: 16, hour: 13, day: 10, month: 7 } as const;

type Counter = keyof typeof counters;
type Counts = Map<Counter, number>;
type Tree = { [name: string]: Tree | number };

export interface Interval {
  id: string;
  render(version: number): object;
}

export class Stats {
  private readonly minutes = new Map<number, Counts>();

  constructor(private readonly appId: string) {}

  count(counter: Counter, amount = 1): void {
    const minute = Math.floor(Date.now() / MINUTE) * MINUTE;
    let counts = this.minutes.get(minute);
    if (!counts) {
      this.minutes.set(minute, (counts = new Map()));
      for (const old of this.minutes.keys()) if (old < minute - 24 * HOUR) this.minutes.delete(old);
    }
    add(counts, counter, amount);
  }

  /** The intervals with any activity, from the one that holds `start` to the one that holds `end`. */
  intervals(unit: keyof typeof units, start: number, end: number): Interval[] {
    const idOf = (time: number): string => minuteId(time).slice(0, units[unit]);
    const [first, last] = [idOf(start), idOf(Math.min(end, Date.now()))];
    const totals = new Map<string, Counts>();
    for (const [minute, counts] of this.minutes) {
      const id = idOf(minute);
      if (id < first || id > last) continue;
      const total = totals.get(id) ?? new Map();
      totals.set(id, total);
      for (const [counter, amount] of counts) add(total, counter, amount);
    }
    return [...totals].map(([id, counts]) => ({
      id,
      render: (version) => ({
        intervalId: id,
        unit,
        inProgress: id === idOf(Date.now()) ? minuteId(Date.now()) : undefined,
        ...(version >= since.flatStats ? this.flat(counts) : nested(counts)),
      }),
    }));
  }

  private flat(counts: Counts): object {
    const entries = Object.fromEntries([...counts].map(([counter, amount]) => [counters[counter][0], amount]));
    return { appId: this.appId, schema: 'https://schemas.ably.com/json/app-stats-0.0.1.json', entries };
  }
}

function nested(counts: Counts): Tree {
  const root: Tree = {};
  for (const [counter, amount] of counts) {
    const path = counters[counter][1].split('.');
    const leaf = path.pop() as string;
    path.reduce((tree, name) => (tree[name] ??= {}) as Tree, root)[leaf] = amount;
  }
  return root;
}

function add(counts: Counts, counter: Counter, amount: number): void {
  counts.set(counter, (counts.get(counter) ?? 0) + amount);
}

function minuteId(time: number): string {
  return new Date(Math.min(time, Date.UTC(9999, 0))).toISOString().slice(0, units.minute).replace('T', ':');
}
