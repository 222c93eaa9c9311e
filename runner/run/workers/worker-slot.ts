import { BatchPacker } from './batch.js';
import type { FromWorker, TimedVerdict, WorkerSetup } from './messages.js';
import type { Job } from './plan.js';
import type { WorkerProcess } from './worker-process.js';

/** A test that someone is waiting for. */
export interface Task {
  job: Job;
  resolve(verdict: TimedVerdict): void;
  reject(error: unknown): void;
}

/** What a worker leaves behind. */
export type Remains =
  | { kind: 'never-loaded'; reason: string }
  | {
      kind: 'ended';
      /** Tests that it had not begun. */
      waiting: Task[];
      /** Tests that were running side by side, when any of them may be to blame. */
      suspects: Task[];
      reason: string;
    };

interface Assignment {
  task: Task;
  startedAt?: number;
  /** It has run side by side with another test. */
  shared?: boolean;
  timer?: NodeJS.Timeout;
}

/** Beyond a test's limit, time for an adapter to report its own driver's hang, which it can describe better. */
const graceMs = 1500;
const loadLimitMs = 60_000;

/** One worker and the tests that it holds. It keeps their time limits, and knows whom to blame when it ends. */
export class WorkerSlot {
  /** `draining` takes no more tests: one that overran is still inside. */
  state: 'loading' | 'ready' | 'draining' | 'ending' = 'loading';
  readonly remains: Promise<Remains>;
  readonly #assigned = new Map<number, Assignment>();
  readonly #packer = new BatchPacker();
  #tickets = 0;
  #loaded = false;
  #killedFor: string | undefined;
  #loadTimer: NodeJS.Timeout | undefined;
  #onPong: (() => void)[] = [];

  constructor(
    private readonly worker: WorkerProcess,
    private readonly setup: WorkerSetup,
    private readonly onRoom: () => void,
    private readonly onSharedError?: (task: Task, reason: string) => void,
  ) {
    worker.onMessage = (message) => this.#receive(message);
    worker.send({ type: 'load', setup });
    if (setup.timeoutMs > 0) {
      const limit = Math.max(setup.timeoutMs, loadLimitMs);
      this.#loadTimer = setTimeout(() => this.#kill(`It took more than ${limit} ms.`), limit);
    }
    this.remains = worker.ended.then((how) => this.#settle(how));
  }

  get load(): number {
    return this.#assigned.size;
  }

  assign(tasks: Task[]): void {
    const jobs = tasks.map((task): [number, Job] => {
      this.#assigned.set(++this.#tickets, { task });
      return [this.#tickets, task.job];
    });
    if (this.setup.concurrent && this.load > 1) for (const held of this.#assigned.values()) held.shared = true;
    this.worker.send({ type: 'batch', batch: this.#packer.pack(jobs) });
    this.#startClocks();
  }

  /** Ends the worker, and gives no verdict for the tests that it still holds. */
  async stop(): Promise<void> {
    const idle = this.state === 'ready' && this.load === 0;
    this.state = 'ending';
    for (const ticket of this.#assigned.keys()) this.#release(ticket);
    await (idle ? this.worker.close() : this.worker.kill());
  }

  #receive(message: FromWorker): void {
    switch (message.type) {
      case 'ready':
        if (this.state !== 'loading') return;
        clearTimeout(this.#loadTimer);
        this.#loaded = true;
        this.state = 'ready';
        return this.onRoom();
      case 'cannot-load':
        return this.#kill(message.message);
      case 'verdict': {
        if (this.state === 'ending') return;
        const { verdict, ticket } = message;
        const held = this.#assigned.get(ticket);
        if (verdict.status === 'error' && held?.shared && this.onSharedError) {
          // Another test may have brought down a driver process that the two had in common.
          this.#release(ticket);
          this.onSharedError(held.task, verdict.reason ?? '');
          return this.#carryOn();
        }
        const late = this.setup.timeoutMs > 0 && verdict.durationMs > this.setup.timeoutMs;
        return this.#finish(ticket, late && verdict.status !== 'error' ? this.#overran(ticket) : verdict);
      }
      case 'pong':
        return this.#onPong.splice(0).forEach((listener) => listener());
    }
  }

  #finish(ticket: number, verdict: TimedVerdict): void {
    this.#release(ticket)?.resolve(verdict);
    this.#carryOn();
  }

  #carryOn(): void {
    if (this.state === 'draining' && this.load === 0) return void this.stop();
    this.#startClocks();
    this.onRoom();
  }

  #release(ticket: number): Task | undefined {
    const assignment = this.#assigned.get(ticket);
    this.#assigned.delete(ticket);
    clearTimeout(assignment?.timer);
    return assignment?.task;
  }

  /** A worker that runs tests in turn is running the first that it has not reported. */
  #startClocks(): void {
    const { timeoutMs, concurrent } = this.setup;
    for (const [ticket, assignment] of this.#assigned) {
      if (assignment.startedAt === undefined) {
        assignment.startedAt = performance.now();
        if (timeoutMs > 0) assignment.timer = afterPendingInput(timeoutMs + graceMs, () => this.#expire(ticket));
      }
      if (!concurrent) return;
    }
  }

  #expire(ticket: number): void {
    const assignment = this.#assigned.get(ticket);
    if (!assignment) return;
    const blocked = (): void => this.#kill(this.#overran(ticket).reason!);
    if (!this.setup.concurrent || this.load === 1) return blocked();
    // If the worker answers, this test alone is stuck. If not, any of its tests may be blocking it.
    assignment.timer = afterPendingInput(graceMs, () => this.#assigned.has(ticket) && blocked());
    this.#onPong.push(() => {
      if (this.state === 'ending') return;
      this.state = 'draining';
      this.#finish(ticket, this.#overran(ticket));
    });
    this.worker.send({ type: 'ping' });
  }

  #overran(ticket: number): TimedVerdict {
    const limit = this.setup.timeoutMs;
    return this.#error(ticket, `The test overran its real-time limit of ${limit} ms. --timeout changes the limit.`);
  }

  #error(ticket: number, reason: string): TimedVerdict {
    const now = performance.now();
    const durationMs = Math.round(now - (this.#assigned.get(ticket)?.startedAt ?? now));
    return { status: 'error', assertions: 0, reason, durationMs };
  }

  #kill(reason: string): void {
    this.state = 'ending';
    this.#killedFor ??= reason;
    void this.worker.kill();
  }

  #settle(how: string): Remains {
    this.state = 'ending';
    clearTimeout(this.#loadTimer);
    const { output } = this.worker;
    const reason = `${this.#killedFor ?? `The worker process ${how}.`}${output && `\nIts last output:\n${output}`}`;
    if (!this.#loaded) return { kind: 'never-loaded', reason };
    const running = [...this.#assigned].filter(([, { startedAt }]) => startedAt !== undefined);
    const suspects: Task[] = [];
    for (const [ticket, { task }] of running) {
      if (running.length === 1) task.resolve(this.#error(ticket, reason));
      else suspects.push(task);
      this.#release(ticket);
    }
    return { kind: 'ended', waiting: [...this.#assigned.values()].map(({ task }) => task), suspects, reason };
  }
}

/** A timer that first lets waiting messages in, since this process may itself have been held up. */
function afterPendingInput(ms: number, action: () => void): NodeJS.Timeout {
  return setTimeout(() => setImmediate(action), ms);
}
