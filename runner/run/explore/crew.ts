import { UsageError } from '../../support/index.js';
import { WorkerProcess } from '../workers/worker-process.js';
import type { Errand, FromExplorer, ToExplorer } from './messages.js';

type Worker = WorkerProcess<ToExplorer, FromExplorer>;
type Load = Extract<Errand, { type: 'load' }>;

/** An errand broke its worker, or the worker ended. */
export class ErrandFailed extends Error {}

/** Beyond an adapter's own limit, time for it to report its driver's hang, which it can describe better. */
const graceMs = 1500;
const loadLimitMs = 60_000;

/** One sealed worker, which is replaced if it ends. It has one errand at a time. */
export class Hand {
  #worker: Worker | undefined;
  #loaded = false;
  #busy = false;
  #onEnd: (how: string) => void = () => {};

  constructor(private readonly launch: { adapter: string; cwd: string }) {
    this.#start();
  }

  async perform<Result>(load: Load, errand: Errand): Promise<Result> {
    if (!this.#loaded) {
      await this.#ask(load, load.timeoutMs && Math.max(load.timeoutMs, loadLimitMs)).catch((error: Error) => {
        throw new UsageError(
          'SDK_NOT_LOADED',
          `The adapter ${this.launch.adapter} could not load its SDK. ${error.message}`,
        );
      });
      this.#loaded = true;
    }
    return (await this.#ask(errand, load.timeoutMs && load.timeoutMs + graceMs)) as Result;
  }

  /** An errand that is under way fails. */
  async stop(): Promise<void> {
    await (this.#busy || !this.#loaded ? this.#worker?.kill() : this.#worker?.close());
  }

  #start(): Worker {
    const worker: Worker = new WorkerProcess({
      ...this.launch,
      reach: 'nothing',
      echo: false,
      entry: 'runner/run/explore/worker',
    });
    void worker.ended.then((how) => {
      [this.#worker, this.#loaded] = [undefined, false];
      this.#onEnd(how);
    });
    return (this.#worker = worker);
  }

  #ask(errand: Errand, limitMs: number): Promise<unknown> {
    const worker = this.#worker ?? this.#start();
    let timer: NodeJS.Timeout | undefined;
    let stuck = false;
    const watch = (): void => {
      clearTimeout(timer);
      if (limitMs > 0) timer = setTimeout(() => ((stuck = true), void worker.kill()), limitMs);
    };
    this.#busy = true;
    return new Promise((resolve, reject) => {
      this.#onEnd = (how) => {
        const what = stuck ? `The worker was stuck for ${limitMs} ms.` : `The worker process ${how}.`;
        reject(new ErrandFailed(`${what}${worker.output && `\nIts last output:\n${worker.output}`}`));
      };
      worker.onMessage = (message) => {
        if (message.type === 'busy') watch();
        else if (message.type === 'done') resolve(message.result);
        else reject(new ErrandFailed(message.message));
      };
      watch();
      worker.send(errand);
    }).finally(() => {
      this.#busy = false;
      clearTimeout(timer);
    });
  }
}
