import { once } from 'node:events';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { entryPoint } from '../../runner/support/index.js';
import type { DriverCommand, Ended, FromPipe, Launch, ToPipe } from './pipe-messages.js';

/** Captured now, and monotonic: an in-process SDK's fake timers must not reach the time limits. */
export const realNow = performance.now.bind(performance);

/** How long the pipe thread itself may take to answer. */
const threadLimitMs = 30_000;

export async function startPipeThread(): Promise<Worker> {
  const file = entryPoint('adapters/driver/pipe-thread');
  // From source, the thread has to register the TypeScript loader for itself.
  const fromSource = file.endsWith('.ts');
  const quoted = JSON.stringify(file);
  const bootstrap = `const load = require('node:module').createRequire(${quoted}); load('tsx/cjs'); load(${quoted});`;
  const thread = new Worker(fromSource ? bootstrap : file, { eval: fromSource, execArgv: [] });
  await once(thread, 'message');
  thread.unref();
  return thread;
}

/** A driver process as lines of text, with blocking reads. */
export class Pipe {
  pid: number | undefined;
  ended: Ended | undefined;
  private readonly port: MessagePort;
  private readonly signal = new Int32Array(new SharedArrayBuffer(4));
  private lines: string[] = [];
  private stderrText: string | undefined;

  constructor(thread: Worker, driver: DriverCommand, showStderr: boolean) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    thread.postMessage({ driver, showStderr, port: port2, signal: this.signal } satisfies Launch, [port2]);
    this.waitFor(() => this.pid !== undefined, realNow() + threadLimitMs);
  }

  write(line: string): void {
    this.post({ type: 'write', line });
  }

  /** The next line, or nothing if the driver has ended or the deadline has passed. */
  read(deadline: number): string | undefined {
    this.waitFor(() => this.lines.length > 0, deadline);
    return this.lines.shift();
  }

  forgetStderr(): void {
    this.post({ type: 'forget-stderr' });
  }

  stderr(): string {
    this.stderrText = undefined;
    this.post({ type: 'read-stderr' });
    this.waitFor(() => this.stderrText !== undefined, realNow() + threadLimitMs);
    return this.ended?.stderr ?? this.stderrText ?? '';
  }

  stop(graceMs: number): Ended {
    this.post({ type: 'stop', graceMs });
    this.waitFor(() => ((this.lines = []), false), realNow() + graceMs + threadLimitMs);
    this.port.close();
    this.ended ??= { type: 'ended', how: 'could not be stopped', killed: true, stderr: '', unfinishedLine: '' };
    return this.ended;
  }

  private post(message: ToPipe): void {
    if (!this.ended) this.port.postMessage(message);
  }

  private waitFor(done: () => boolean, deadline: number): void {
    while (!done() && !this.ended) {
      const seen = Atomics.load(this.signal, 0);
      const received = receiveMessageOnPort(this.port);
      if (received) this.accept(received.message as FromPipe);
      else if (Atomics.wait(this.signal, 0, seen, Math.max(0, deadline - realNow())) === 'timed-out') return;
    }
  }

  private accept(message: FromPipe): void {
    switch (message.type) {
      case 'started':
        return void (this.pid = message.pid);
      case 'lines':
        return void (this.lines = this.lines.concat(message.lines));
      case 'stderr':
        return void (this.stderrText = message.text);
      case 'ended':
        return void (this.ended = message);
    }
  }
}
