import { fork, type ChildProcess } from 'node:child_process';
import { entryPoint, workerFlags } from '../../support/index.js';
import type { FromWorker, ToWorker } from './messages.js';
import { adoptGroup, hasProcessGroups, killGroup } from './process-groups.js';
import type { Reach } from './seal.js';

export interface Launch {
  reach: Reach;
  adapter: string;
  cwd: string;
  /** Copy the worker's output to our stderr, for a person at a debugger. */
  echo: boolean;
  /** The worker's source path, if it is not the one that runs tests. */
  entry?: string;
}

const keptCharacters = 4000;
const closeLimitMs = 3000;
const drainLimitMs = 500;

/** One worker process, from the outside. */
export class WorkerProcess<To extends object = ToWorker, From = FromWorker> {
  onMessage: (message: From) => void = () => {};
  /** Says how the process ended, once it has, and its output has been read. */
  readonly ended: Promise<string>;
  readonly #child: ChildProcess;
  #output = '';

  constructor({ reach, adapter, cwd, echo, entry = 'runner/run/workers/worker' }: Launch) {
    const child = fork(entryPoint(entry), [reach, adapter, cwd], {
      execArgv: [...workerFlags(), ...inheritedNodeFlags(process.execArgv)],
      // A worker with no network needs no certificates, and reading a bundle of them can treble Node's start.
      env: reach === 'nothing' ? { ...process.env, NODE_EXTRA_CA_CERTS: undefined } : process.env,
      detached: hasProcessGroups,
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    this.#child = child;
    adoptGroup(child);
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => {
        this.#output = (this.#output + text).slice(-keptCharacters);
        if (echo) process.stderr.write(text);
      });
    }
    child.on('message', (message) => this.onMessage(message as From));
    this.ended = new Promise((resolve) => {
      child.on('error', (error) => resolve(`could not start (${error.message})`));
      child.on('exit', (code, signal) => {
        killGroup(child);
        // A process that left the group may hold the pipes open.
        const drain = setTimeout(() => done(), drainLimitMs);
        const done = (): void => {
          clearTimeout(drain);
          child.stdout?.destroy();
          child.stderr?.destroy();
          resolve(signal ? `was killed by ${signal}` : `exited with code ${code}`);
        };
        child.on('close', done);
      });
    });
  }

  /** The end of what the worker and its drivers printed. */
  get output(): string {
    return this.#output.trim();
  }

  send(message: To | { type: 'close' }): void {
    // A message fails only when the worker has gone, and `ended` reports that.
    if (this.#child.connected) this.#child.send(message, () => {});
  }

  async kill(): Promise<void> {
    killGroup(this.#child);
    await this.ended;
  }

  /** Lets the adapter close its SDK, within a limit. */
  async close(): Promise<void> {
    this.send({ type: 'close' });
    const limit = setTimeout(() => killGroup(this.#child), closeLimitMs);
    await this.ended;
    clearTimeout(limit);
  }
}

/** Loaders and debuggers apply to workers too. Flags that choose what Node runs, such as `--eval`, must not. */
function inheritedNodeFlags(flags: string[]): string[] {
  const takesScript = (flag = ''): boolean => /^(-e|-p|-pe|--eval|--print|--input-type)$/.test(flag);
  const kept = flags.filter(
    (flag, index) =>
      !takesScript(flag) && !takesScript(flags[index - 1]) && !/^--(eval|print|input-type|test|watch)\b/.test(flag),
  );
  return kept.some((flag) => flag.startsWith('--inspect')) ? [...kept, '--inspect-port=0'] : kept;
}
