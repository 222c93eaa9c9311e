import { ServiceError } from '../errors.js';
import { HOUR, limits, MINUTE } from '../limits.js';
import type { Allowance } from '../memory/allowance.js';
import { weight } from '../memory/measure.js';
import { since } from '../wire/dialect.js';
import { minuteId, type Unit, units } from './intervals.js';
import { add, combine, type Counts, flat, nested, withTotals } from './totals.js';

export interface Interval {
  id: string;
  render(version: number): object;
}

/** An app's own traffic of the last day, and the past minutes that it was given. */
export class Stats {
  private readonly measured = new Map<number, Counts>();
  private readonly fixtures = new Map<string, Counts>();

  constructor(
    private readonly appId: string,
    private readonly allowance: Allowance,
  ) {}

  count(name: `${'apiRequests' | 'tokenRequests'}.${'succeeded' | 'failed'}`): void {
    add(this.thisMinute(), name, 1);
  }

  traffic(
    way: 'inbound.realtime' | 'inbound.rest' | 'outbound.realtime',
    kind: 'messages' | 'presence',
    sizes: number[],
  ): void {
    const counts = this.thisMinute();
    add(counts, `${way}.${kind}.count`, sizes.length);
    add(
      counts,
      `${way}.${kind}.data`,
      sizes.reduce((sum, size) => sum + size, 0),
    );
  }

  /** @param open How many are open, with this one. */
  opened(resource: 'channels' | 'connections.plain' | 'connections.tls', open: number): void {
    const counts = this.thisMinute();
    add(counts, `${resource}.opened`, 1);
    counts.set(`${resource}.peak`, Math.max(counts.get(`${resource}.peak`) ?? 0, open));
  }

  /** A minute that was given before is replaced. */
  store(minutes: Map<string, Counts>): void {
    if (new Set([...this.fixtures.keys(), ...minutes.keys()]).size > limits.statsMinutes) {
      throw new ServiceError('limitReached', `An app holds at most ${limits.statsMinutes} minutes of given stats`);
    }
    this.allowance.take(
      [...minutes].reduce((sum, [id, counts]) => sum + weight(counts) - weight(this.fixtures.get(id)), 0),
    );
    for (const [id, counts] of minutes) this.fixtures.set(id, counts);
  }

  /** The intervals with any activity, from the one that holds the minute `first` to the one that holds `last`. */
  intervals(unit: Unit, first: string, last: string): Interval[] {
    const idOf = (minute: string): string => minute.slice(0, units[unit]);
    const measured = Array.from(this.measured, ([time, counts]) => [minuteId(time), counts] as const);
    const groups = new Map<string, Counts[]>();
    for (const [minute, counts] of [...this.fixtures, ...measured]) {
      const id = idOf(minute);
      if (id >= idOf(first) && id <= idOf(last) && !groups.get(id)?.push(counts)) groups.set(id, [counts]);
    }
    const now = minuteId(Date.now());
    return Array.from(groups, ([id, minutes]) => ({
      id,
      render: (version) => ({
        ...this.shape(combine(minutes.map(withTotals)), version),
        intervalId: id,
        unit,
        inProgress: id === idOf(now) ? now : undefined,
      }),
    }));
  }

  private shape(counts: Counts, version: number): object {
    if (version < since.flatStats) return nested(counts);
    return { appId: this.appId, schema: 'https://schemas.ably.com/json/app-stats-0.0.1.json', entries: flat(counts) };
  }

  private thisMinute(): Counts {
    const minute = Math.floor(Date.now() / MINUTE) * MINUTE;
    let counts = this.measured.get(minute);
    if (!counts) {
      this.measured.set(minute, (counts = new Map()));
      for (const old of this.measured.keys()) if (old < minute - 24 * HOUR) this.measured.delete(old);
    }
    return counts;
  }
}
