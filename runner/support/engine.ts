// A run executes much code a few times each, and every core already has a worker. So V8 is told to compile simply and
// at once, to optimize only what is very hot, and to collect seldom and on one thread.
import { setFlagsFromString } from 'node:v8';

/** Node refuses to start with a flag that its V8 lacks, so a version that has not been tried gets none. */
const lateOptimizing = new Map([
  [11, '--interrupt-budget=1500000'],
  [12, '--invocation-count-for-turbofan=50000'],
  [13, '--invocation-count-for-turbofan=50000'],
]);

/** The flags for a worker process on this version of V8. */
export function workerFlags(v8: string = process.versions.v8): string[] {
  const late = lateOptimizing.get(parseInt(v8));
  if (!late) return [];
  return [
    late,
    '--max-inlined-bytecode-size-cumulative=100',
    '--always-sparkplug',
    '--no-flush-bytecode',
    '--single-threaded-gc',
    '--min-semi-space-size=32',
    '--max-semi-space-size=32',
    '--initial-old-space-size=128',
  ];
}

/** Sets what can still be set in a running process. For the command line alone, since a library's host is not ours. */
export function tuneThisProcess(): void {
  const late = lateOptimizing.get(parseInt(process.versions.v8));
  if (late) setFlagsFromString(`${late} --semi-space-growth-factor=16`);
}
