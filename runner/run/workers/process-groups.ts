import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';

/** Each worker leads a process group, which its drivers join. Windows instead ends children with their parent. */
export const hasProcessGroups = process.platform !== 'win32';

// Reads the list of live groups, a line for each change. The input ends when this process does, even by SIGKILL,
// which a worker in an endless loop would never notice.
const reaperScript = 'while read -r line; do groups=$line; done; for g in $groups; do kill -s KILL -- "-$g"; done';

const groups = new Set<number>();
let reaper: ChildProcess | undefined;

/** Makes sure that a worker and all that it starts end no later than this process. */
export function adoptGroup({ pid }: ChildProcess): void {
  if (!hasProcessGroups || pid === undefined) return;
  groups.add(pid);
  reaper ??= startReaper();
  tellReaper();
}

/** Ends a worker and all that it started. */
export function killGroup(worker: ChildProcess): void {
  worker.kill('SIGKILL');
  if (worker.pid === undefined || !groups.delete(worker.pid)) return;
  try {
    process.kill(-worker.pid, 'SIGKILL');
  } catch {
    // The group is empty already.
  }
  tellReaper();
}

function startReaper(): ChildProcess {
  const child = spawn('/bin/sh', ['-c', reaperScript], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  // Without a shell, workers still exit when their channel closes.
  child.on('error', () => {});
  (child.stdin as Socket | null)?.on('error', () => {}).unref();
  child.unref();
  return child;
}

function tellReaper(): void {
  reaper?.stdin?.write(`${[...groups].join(' ')}\n`);
  if (groups.size > 0) return;
  reaper?.stdin?.end();
  reaper = undefined;
}
