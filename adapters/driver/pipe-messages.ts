import type { MessagePort } from 'node:worker_threads';

/** How to start a driver. */
export interface DriverCommand {
  /** The program and its arguments. No shell reads them. */
  command: string[];
  /** Added to the runner's own environment. */
  env?: Record<string, string>;
  cwd?: string;
}

/** Asks the pipe thread to start a driver, which is then operated through `port`. */
export interface Launch {
  driver: DriverCommand;
  /** Copies the driver's stderr to ours as it comes, for a person at a debugger. */
  showStderr: boolean;
  port: MessagePort;
  /** Counts the messages posted to `port`, so that the other side can block on it. */
  signal: Int32Array;
}

export type ToPipe =
  | { type: 'write'; line: string }
  | { type: 'forget-stderr' }
  | { type: 'read-stderr' }
  /** Closes stdin, and kills the driver if it is still there after `graceMs`. */
  | { type: 'stop'; graceMs: number };

export type FromPipe =
  { type: 'started'; pid: number } | { type: 'lines'; lines: string[] } | { type: 'stderr'; text: string } | Ended;

export interface Ended {
  type: 'ended';
  /** Completes "The driver …". */
  how: string;
  /** It outstayed its grace. */
  killed: boolean;
  stderr: string;
  /** Output after the last newline. */
  unfinishedLine: string;
}
