/** SDKs round, and add a little to a limit so as not to race it. */
const slack = { early: 5, late: 150 };

export const timerStates = ['none', 'early', 'due', 'overdue'];

/** The span of time within which the features spec lets something happen by itself. */
export class Timer {
  private from = Infinity;
  private to = Infinity;

  get running(): boolean {
    return this.from !== Infinity;
  }

  /** The first time at which it is overdue. */
  get deadline(): number {
    return this.to + 1;
  }

  set(from: number, to: number = from): void {
    this.from = from - slack.early;
    this.extend(to);
  }

  /** Allows it to be later, and no earlier. */
  extend(to: number): void {
    this.to = Math.ceil(to) + slack.late;
  }

  clear(): void {
    this.from = this.to = Infinity;
  }

  state(now: number): string {
    return !this.running ? 'none' : now < this.from ? 'early' : now <= this.to ? 'due' : 'overdue';
  }
}

/** The least and the most that the delay before a retry may be (RTB1), where SDKs may count the retries either way. */
export function retryDelays(timeout: number, fewest: number, most: number): [least: number, most: number] {
  const backoff = (count: number): number => Math.min((Math.max(count, 1) + 2) / 3, 2);
  return [Math.floor(0.8 * timeout * backoff(fewest)), Math.ceil(timeout * backoff(most))];
}
