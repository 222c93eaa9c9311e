import type { TimedVerdict, WorkerSetup } from './messages.js';
import type { Job } from './plan.js';
import type { WorkerProcess } from './worker-process.js';
import { WorkerSlot, type Remains, type Task } from './worker-slot.js';

export interface PoolOptions {
  launch(): WorkerProcess;
  setup: WorkerSetup;
  maxWorkers: number;
  /** Another worker starts for every so many unfinished tests. */
  testsPerWorker: number;
  /** The most tests that a worker holds: its batch, or with `setup.concurrent` those that run at once. */
  capacity: number;
  /** Takes over the tests that were running side by side in a worker that ended. */
  onSuspects?(suspects: Task[], reason: string): void;
  /** Takes over a test that ended in `error` while others ran beside it. */
  onSharedError?(task: Task, reason: string): void;
  /** Decides the fate of a test for which no worker can load the SDK. */
  onUnloadable(task: Task, reason: string): void;
  onLoaded(): void;
}

const loadAttempts = 3;

/** Runs tests in workers, which it starts as they are needed and replaces when they end. */
export class Pool {
  readonly #slots = new Set<WorkerSlot>();
  #queue: Task[] = [];
  #scheduled = false;
  #closed = false;
  #everLoaded = false;
  #failedLoads = 0;
  #loadFault = '';

  constructor(private readonly options: PoolOptions) {}

  /** Never settles if the pool closes first. */
  run(job: Job): Promise<TimedVerdict> {
    return new Promise((resolve, reject) => {
      this.#queue.push({ job, resolve, reject });
      this.#schedule();
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#slots].map((slot) => slot.stop()));
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      if (this.#closed || this.#queue.length === 0) return;
      this.#grow();
      for (const slot of this.#slots) this.#feed(slot);
    });
  }

  #grow(): void {
    const { maxWorkers, testsPerWorker, onUnloadable } = this.options;
    const usable = [...this.#slots].filter(({ state }) => state !== 'draining');
    if (this.#failedLoads >= (this.#everLoaded ? loadAttempts : 1)) {
      if (usable.length === 0) for (const task of this.#queue.splice(0)) onUnloadable(task, this.#loadFault);
      return;
    }
    const unfinished = usable.reduce((sum, { load }) => sum + load, this.#queue.length);
    const wanted = Math.min(maxWorkers, Math.ceil(unfinished / testsPerWorker));
    for (let count = usable.length; count < wanted; count++) this.#start();
  }

  #start(): void {
    const { launch, setup, onLoaded, onSharedError } = this.options;
    let loaded = false;
    const onRoom = (): void => {
      if (!loaded) {
        loaded = this.#everLoaded = true;
        this.#failedLoads = 0;
        onLoaded();
      }
      this.#schedule();
    };
    const slot = new WorkerSlot(launch(), setup, onRoom, onSharedError);
    this.#slots.add(slot);
    void slot.remains.then((remains) => {
      this.#slots.delete(slot);
      if (!this.#closed) this.#inherit(remains);
      this.#schedule();
    });
  }

  #feed(slot: WorkerSlot): void {
    if (slot.state !== 'ready') return;
    const { capacity, setup } = this.options;
    // Batches shrink towards the end, so that the workers finish together.
    const share = Math.ceil(this.#queue.length / (setup.concurrent ? 1 : this.#slots.size * 2));
    const room = Math.min(capacity - slot.load, share);
    if (room > 0 && (setup.concurrent || slot.load <= room / 2)) slot.assign(this.#queue.splice(0, room));
  }

  #inherit(remains: Remains): void {
    if (remains.kind === 'never-loaded') {
      this.#failedLoads++;
      this.#loadFault = remains.reason;
      return;
    }
    this.#queue = [...remains.waiting, ...this.#queue];
    if (remains.suspects.length > 0) this.options.onSuspects?.(remains.suspects, remains.reason);
  }
}
