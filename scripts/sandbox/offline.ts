import { spawnSync } from 'node:child_process';
import { networkInterfaces } from 'node:os';

/** Whether loopback is this process's only network. */
export function isOffline(): boolean {
  return Object.values(networkInterfaces()).every((addresses = []) => addresses.every(({ internal }) => internal));
}

/** Runs this script again, with these arguments, in a network namespace that has only loopback. Gives its exit code. */
export function rerunOffline(args: string[]): number {
  const namespaces = process.getuid?.() === 0 ? ['--net'] : ['--net', '--map-root-user'];
  const script = [process.execPath, ...process.execArgv, process.argv[1] as string, ...args];
  const { status, error } = spawnSync(
    'unshare',
    [...namespaces, 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...script],
    { stdio: 'inherit' },
  );
  if (error) throw new Error(`This needs Linux, with unshare and ip on PATH (${error.message}).`);
  return status ?? 1;
}
