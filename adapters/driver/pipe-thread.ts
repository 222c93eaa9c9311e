/** A thread that owns the drivers' pipes, so that the thread which runs tests can block on them with a time limit. */
import { type ChildProcess, spawn } from 'node:child_process';
import { writeSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import type { FromPipe, Launch, ToPipe } from './pipe-messages.js';

const stderrKept = 8000;
const longestLine = 1 << 27;
/** How long output may take to arrive after the process that wrote it has gone. */
const outputDelayMs = 50;

/** Kills the driver's process group if this process dies first, even by SIGKILL: the guard's stdin then closes. */
function startGuard(group: number): ChildProcess {
  const guard = spawn('/bin/sh', ['-c', `read _; kill -9 -${group}`], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  return guard.on('error', () => {});
}

function launch({ driver, showStderr, port, signal }: Launch): void {
  const [program = '', ...args] = driver.command;
  const ownGroup = process.platform !== 'win32';
  let stderr = '';
  let unfinishedLine = '';
  let killed = false;
  let ended = false;
  let deadline: NodeJS.Timeout | undefined;

  function post(message: FromPipe): void {
    port.postMessage(message);
    Atomics.add(signal, 0, 1);
    Atomics.notify(signal, 0);
  }

  function end(how: string): void {
    if (ended) return;
    ended = true;
    clearTimeout(deadline);
    post({ type: 'ended', how, killed, stderr, unfinishedLine: unfinishedLine.slice(0, 200) });
  }

  let child;
  try {
    child = spawn(program, args, { cwd: driver.cwd, env: { ...process.env, ...driver.env }, detached: ownGroup });
  } catch (error) {
    return end(`could not be started (${(error as Error).message})`);
  }
  child.on('error', (error) => end(`could not be started (${error.message})`));
  const { pid, stdin, stdout, stderr: errors } = child;
  if (pid === undefined) return;
  const guard = ownGroup ? startGuard(pid) : undefined;
  post({ type: 'started', pid });

  function kill(): void {
    try {
      process.kill(ownGroup ? -pid! : pid!, 'SIGKILL');
    } catch {
      // It has already gone.
    }
  }

  child.on('exit', (code, signalName) => {
    clearTimeout(deadline);
    if (ownGroup) kill();
    guard?.kill('SIGKILL');
    const how = signalName ? `was ended by ${signalName}` : `exited with code ${code}`;
    child.on('close', () => end(how));
    // A process that escaped the group may hold the pipes open.
    deadline = setTimeout(() => end(how), 20 * outputDelayMs);
  });
  stdin.on('error', () => {});
  stdout.setEncoding('utf8').on('data', (text: string) => {
    const lines = text.split('\n');
    lines[0] = unfinishedLine + lines[0];
    unfinishedLine = lines.pop()!;
    if (unfinishedLine.length > longestLine) lines.push(unfinishedLine.slice(0, 200));
    if (lines.length > 0) post({ type: 'lines', lines });
  });
  errors.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(-stderrKept);
    if (showStderr) writeSync(2, text);
  });

  port.on('message', (message: ToPipe) => {
    switch (message.type) {
      case 'write':
        return void stdin.write(`${message.line}\n`);
      case 'forget-stderr':
        return void (stderr = '');
      case 'read-stderr':
        return void setTimeout(() => post({ type: 'stderr', text: stderr }), outputDelayMs);
      case 'stop':
        if (child.exitCode !== null || child.signalCode !== null) return;
        stdin.end();
        deadline = setTimeout(() => {
          killed = true;
          kill();
        }, message.graceMs);
    }
  });
}

parentPort?.on('message', launch).postMessage('ready');
