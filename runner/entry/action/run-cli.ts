import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { entryPoint } from '../../support/index.js';
import { withCommandsStopped } from './workflow.js';

export interface CliOutcome {
  code: number;
  /** Empty unless it was captured. */
  stdout: string;
  /** The end of standard error. */
  stderr: string;
}

/** Runs `uts` with no shell between. Its output goes to the log, but for standard output when `capture` is set. */
export function runCli(args: string[], { capture = false } = {}): Promise<CliOutcome> {
  return withCommandsStopped(async () => {
    const command = [...process.execArgv, entryPoint('runner/entry/cli/main'), ...args];
    const child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'pipe'] });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      if (capture) output.stdout += text;
      else process.stdout.write(text);
    });
    // GitHub reads the two streams in no fixed order, so only one of them can be kept between the markers.
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      output.stderr = (output.stderr + text).slice(-4000);
      process.stdout.write(text);
    });
    // A cancelled job still gets the results so far.
    const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
    process.on('SIGINT', forward).on('SIGTERM', forward);
    const [code] = (await once(child, 'close')) as [number | null];
    process.off('SIGINT', forward).off('SIGTERM', forward);
    return { code: code ?? 2, ...output };
  });
}

/** Why a command gave no results. */
export function complaintOf({ code, stderr }: CliOutcome): string {
  const start = stderr.search(/^error: /m);
  return (start < 0 ? stderr : stderr.slice(start + 'error: '.length)).trim() || `uts ended with exit code ${code}.`;
}
