import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

export interface Command {
  args: string[];
  env?: NodeJS.ProcessEnv;
}

function start({ args, env }: Command): ChildProcess {
  return spawn(process.execPath, args, { env: { ...process.env, ...env }, stdio: 'ignore' });
}

/** Exit code 1 only says that some tests failed, as they do with no deviations file. */
async function finish(child: ChildProcess): Promise<void> {
  const [code] = await once(child, 'exit');
  if (code !== 0 && code !== 1) throw new Error(`node ${child.spawnargs.slice(1).join(' ')} exited with ${code}`);
}

/** The wall-clock seconds that a Node.js process takes. */
export async function seconds(command: Command): Promise<number> {
  const began = performance.now();
  await finish(start(command));
  return (performance.now() - began) / 1000;
}

function largestInTree(root: number): number {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const processes = rows.map((row) => row.trim().split(/\s+/).map(Number) as [number, number, number]);
  const tree = new Set([root]);
  for (const member of tree) for (const [pid, parent] of processes) if (parent === member) tree.add(pid);
  return Math.max(0, ...processes.filter(([pid]) => tree.has(pid)).map(([, , kilobytes]) => kilobytes / 1024));
}

/** The most resident memory, in MB, that the process or any descendant is seen with. Looking slows it, so it is not timed. */
export async function peakMegabytes(command: Command): Promise<number> {
  const child = start(command);
  let peak = 0;
  const looking = setInterval(() => (peak = Math.max(peak, largestInTree(child.pid ?? 0))), 50);
  await finish(child).finally(() => clearInterval(looking));
  return peak;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}
