import { availableParallelism } from 'node:os';
import type { PreparedSdk } from '../../sdk/index.js';
import type { Service } from '../start-service.js';
import { maskSecrets } from '../../network/index.js';
import { UsageError } from '../../support/index.js';
import type { TimedVerdict } from './messages.js';
import type { Job } from './plan.js';
import { Pool, type PoolOptions } from './pool.js';
import type { Reach } from './seal.js';
import { WorkerProcess } from './worker-process.js';

export interface ExecutorOptions {
  adapter: string;
  cwd: string;
  jobs: number | undefined;
  timeout: number | undefined;
  trace: boolean;
  endpoint: string | undefined;
}

type Company = 'together' | 'alone';

const defaultLimitMs = { unit: 30_000, wallClock: 120_000 };
const mostDefaultWorkers = 8;
const mostEarlyWorkers = 4;
const unitBatch = 32;
/** With fewer unit tests than this, a worker takes longer to start than it saves. */
const unitTestsPerWorker = 40;
const wallClockTestsAtOnce = 24;
const workersForSuspects = 4;

/** Executes tests of any tier. Workers and the service start when a test first needs them. */
export class Executor {
  readonly #pools: Pool[] = [];
  readonly #spares: WorkerProcess[] = [];
  #unit: Pool | undefined;
  #wallClock: Promise<Record<Company, Pool>> | undefined;
  #service: Promise<Service> | undefined;
  #sdkLoaded = false;
  #closed = false;

  constructor(
    private readonly options: ExecutorOptions,
    private readonly warn: (message: string) => void,
  ) {}

  /** Starts the first unit workers, so that they boot while the caller does something else. */
  warmUp(expected: 'few tests' | 'many tests'): void {
    const wanted = expected === 'few tests' ? 1 : Math.min(this.#maxWorkers, mostEarlyWorkers);
    while (this.#spares.length < wanted) this.#spares.push(this.#launch('nothing'));
  }

  /** Rejects when the SDK has never loaded or the service cannot start. Never settles if closed first. */
  execute(job: Job, prepared: PreparedSdk): Promise<TimedVerdict> {
    return this.#execute(job, prepared, 'together');
  }

  /** In a worker that runs nothing beside it. */
  executeAlone(job: Job, prepared: PreparedSdk): Promise<TimedVerdict> {
    return this.#execute(job, prepared, 'alone');
  }

  async #execute(job: Job, prepared: PreparedSdk, company: Company): Promise<TimedVerdict> {
    if (this.#closed) return new Promise(() => {});
    if (job.test.tier === 'unit') return (this.#unit ??= this.#unitPool(prepared)).run(job);
    const verdict = await (await (this.#wallClock ??= this.#wallClockPools(prepared)))[company].run(job);
    // A worker's last output may hold a real service's keys.
    const mayLeak = this.options.endpoint !== undefined && verdict.status === 'error';
    return mayLeak ? { ...verdict, reason: maskSecrets(verdict.reason ?? '') } : verdict;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#spares.map((spare) => spare.kill()), ...this.#pools.map((pool) => pool.close())]);
    // A service that could not start has been reported by `execute`.
    const service = await this.#service?.catch(() => undefined);
    await service?.close();
  }

  get #debugging(): boolean {
    return this.options.timeout === 0;
  }

  get #maxWorkers(): number {
    return this.options.jobs ?? (this.#debugging ? 1 : Math.min(availableParallelism(), mostDefaultWorkers));
  }

  #launch(reach: Reach): WorkerProcess {
    const { adapter, cwd } = this.options;
    return new WorkerProcess({ reach, adapter, cwd, echo: this.#debugging });
  }

  #unitPool(prepared: PreparedSdk): Pool {
    const { timeout = defaultLimitMs.unit, trace, jobs } = this.options;
    return this.#pool({
      launch: () => this.#spares.shift() ?? this.#launch('nothing'),
      setup: { prepared, timeoutMs: timeout, trace, concurrent: false },
      maxWorkers: this.#maxWorkers,
      testsPerWorker: jobs === undefined ? unitTestsPerWorker : 1,
      capacity: unitBatch,
    });
  }

  async #wallClockPools(prepared: PreparedSdk): Promise<Record<Company, Pool>> {
    const { timeout = defaultLimitMs.wallClock, trace, endpoint } = this.options;
    this.#service = import('../start-service.js').then(({ startService }) =>
      startService({ endpoint, warn: this.warn }),
    );
    const { address: service } = await this.#service;
    const launch = (): WorkerProcess => this.#launch(endpoint === undefined ? 'loopback' : 'anything');
    const setup = { prepared, timeoutMs: timeout, trace, concurrent: false, service };
    const alone = this.#pool({ launch, setup, maxWorkers: workersForSuspects, testsPerWorker: 1, capacity: 1 });
    const sharedCauses = new Set<string>();
    const maxWorkers = Math.min(this.#maxWorkers, wallClockTestsAtOnce);
    const capacity = this.#debugging ? 1 : Math.ceil(wallClockTestsAtOnce / maxWorkers);
    const together = this.#pool({
      launch,
      setup: { ...setup, concurrent: true },
      maxWorkers,
      testsPerWorker: capacity,
      capacity,
      onSuspects: (suspects, reason) => {
        const [cause] = reason.split('\n');
        this.warn(`A worker ended while it ran ${suspects.length} tests, so each ran again alone. ${cause}`);
        for (const { job, resolve, reject } of suspects) alone.run(job).then(resolve, reject);
      },
      onSharedError: ({ job, resolve, reject }, reason) => {
        const [cause = ''] = (endpoint === undefined ? reason : maskSecrets(reason)).split('\n');
        if (!sharedCauses.has(cause)) this.warn(`Tests that met this error beside others ran again alone. ${cause}`);
        sharedCauses.add(cause);
        alone.run(job).then(resolve, reject);
      },
    });
    return { together, alone };
  }

  #pool(options: Omit<PoolOptions, 'onLoaded' | 'onUnloadable'>): Pool {
    const pool = new Pool({
      ...options,
      onLoaded: () => (this.#sdkLoaded = true),
      onUnloadable: (task, fault) => {
        const reason = `The adapter ${this.options.adapter} could not load its SDK. ${fault}`;
        if (this.#sdkLoaded) task.resolve({ status: 'error', assertions: 0, reason, durationMs: 0 });
        else task.reject(new UsageError('SDK_NOT_LOADED', reason));
      },
    });
    this.#pools.push(pool);
    if (this.#closed) void pool.close();
    return pool;
  }
}
