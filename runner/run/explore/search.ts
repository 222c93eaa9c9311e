import { ErrandFailed, type Hand } from './crew.js';
import type { Shrunk } from './explorer.js';
import type { Errand } from './messages.js';
import { type Finding, Tally } from './tally.js';

const walksPerErrand = 20;
/** An SDK that ends this many workers would take too long to explore. */
const mostLostWorkers = 5;

/** Shares the walks, and then the shrinking, among the workers. */
export class Search {
  readonly tally = new Tally();
  readonly tests = new Map<string, Shrunk>();
  /** Why a finding has no test. */
  readonly unwritten = new Map<string, string>();
  #lostWorkers = 0;

  constructor(
    private readonly hands: Hand[],
    private readonly load: Extract<Errand, { type: 'load' }>,
    private readonly signal: AbortSignal | undefined,
  ) {}

  get findings(): Finding[] {
    return Object.values(this.tally.findings).sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  async walk(seed: number, walks: number): Promise<void> {
    let next = 0;
    const take = async (hand: Hand, from: number, to: number): Promise<void> => {
      try {
        this.tally.add(await hand.perform<Tally>(this.load, { type: 'walks', seed, from, to }));
      } catch (error) {
        if (this.signal?.aborted) return;
        if (!(error instanceof ErrandFailed)) throw error;
        if (to - from === 1) {
          this.#lostWorkers++;
          return this.tally.addError(from, error.message);
        }
        // One at a time, to learn which walk did it and to keep the others.
        for (let walk = from; walk < to && this.#goesOn; walk++) await take(hand, walk, walk + 1);
      }
    };
    await this.#eachHand(async (hand) => {
      while (next < walks && this.#goesOn) await take(hand, next, (next = Math.min(next + walksPerErrand, walks)));
    });
  }

  /** Once interrupted, it writes what is left as it was found. */
  async write(): Promise<void> {
    const left = this.findings;
    await this.#eachHand(async (hand) => {
      for (let finding; (finding = left.shift());) {
        const { id, examples } = finding;
        const errands: Errand[] = [
          { type: 'shrink', id, examples },
          { type: 'as-found', id, example: examples[0]! },
        ];
        for (const errand of errands) {
          if (this.tests.has(id) || (errand.type === 'shrink' && this.signal?.aborted)) continue;
          try {
            const test = await hand.perform<Shrunk | undefined>(this.load, errand);
            if (test) this.tests.set(id, test);
            else this.unwritten.set(id, 'The same walk did not show it again.');
          } catch (error) {
            if (!(error instanceof ErrandFailed) && !this.signal?.aborted) throw error;
            this.unwritten.set(id, (error as Error).message);
          }
        }
      }
    });
  }

  get #goesOn(): boolean {
    return !this.signal?.aborted && this.#lostWorkers < mostLostWorkers;
  }

  async #eachHand(work: (hand: Hand) => Promise<void>): Promise<void> {
    await Promise.all(this.hands.map(work));
  }
}
