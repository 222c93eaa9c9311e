import { fork, type ChildProcess } from 'node:child_process';
import type { PreparedSdk } from '../../runner/sdk/index.js';
import { BatchPacker } from '../../runner/run/workers/batch.js';
import type { Batch } from '../../runner/run/workers/messages.js';
import type { Job } from '../../runner/run/workers/plan.js';
import { workerFlags } from '../../runner/support/engine.js';
import type { Status } from '../../runner/results/types.js';
import { packageRoot } from '../../runner/support/package.js';

/** A test, or the number of one of the walks that `uts explore --seed 1` takes. */
export type Request = { prepared: PreparedSdk } & ({ batch: Batch } | { walk: number });

export interface Outcome {
  /** `error` also when the test hung or ended its process. */
  status: Status;
  /** The IDs of the conditions that held, if the bundle records them. */
  held: number[];
  /** The Test IDs of what a walk found. */
  found?: string[];
}

interface Worker {
  process: ChildProcess;
  packer: BatchPacker;
}

/**
 * Runs one test or walk at a time on any build of ably-js. Unlike the runner's pool, it keeps its process from one build to
 * the next: starting one costs more than most mutants' tests do.
 */
export class Bench {
  #worker: Worker | undefined;

  constructor(private readonly limitMs = 60_000) {}

  run(prepared: PreparedSdk, job: Job): Promise<Outcome> {
    return this.#ask(({ packer }) => ({ prepared, batch: packer.pack([[0, job]]) }));
  }

  /** Its status says only whether the walk came to its end. */
  walk(prepared: PreparedSdk, walk: number): Promise<Outcome> {
    return this.#ask(() => ({ prepared, walk }));
  }

  async #ask(request: (worker: Worker) => Request): Promise<Outcome> {
    const worker = (this.#worker ??= await start());
    const limit = setTimeout(() => worker.process.kill('SIGKILL'), this.limitMs);
    worker.process.send(request(worker));
    const outcome = await nextMessage<Outcome>(worker.process);
    clearTimeout(limit);
    if (!outcome) this.#worker = undefined;
    return outcome ?? { status: 'error', held: [] };
  }

  close(): void {
    this.#worker?.process.kill('SIGKILL');
    this.#worker = undefined;
  }
}

async function start(): Promise<Worker> {
  const child = fork('scripts/mutation/worker.ts', {
    cwd: packageRoot,
    execArgv: [...workerFlags(), '--import', 'tsx'],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  if (!(await nextMessage(child))) throw new Error('The process that runs the tests could not start.');
  return { process: child, packer: new BatchPacker() };
}

/** Undefined if the process ends first. */
function nextMessage<Message>(child: ChildProcess): Promise<Message | undefined> {
  return new Promise((resolve) => {
    const onExit = (): void => resolve(undefined);
    child.once('exit', onExit).once('message', (message) => {
      child.off('exit', onExit);
      resolve(message as Message);
    });
  });
}
