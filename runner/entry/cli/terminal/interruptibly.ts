import { constants } from 'node:os';

const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm passes Ctrl-C on to a script that has had it from the terminal already. */
const repeatMs = 1000;

/**
 * The exit code of work that says whether it went well. The first signal ends the work in order; a later one ends the
 * process at once.
 */
export async function interruptibly(work: (signal: AbortSignal) => Promise<boolean>): Promise<number> {
  const interruption = new AbortController();
  let interrupted: { code: number; at: number } | undefined;
  for (const name of signals) {
    process.on(name, () => {
      if (interrupted && Date.now() - interrupted.at > repeatMs) process.exit(interrupted.code);
      interrupted ??= { code: 128 + constants.signals[name], at: Date.now() };
      interruption.abort();
    });
  }

  const ok = await work(interruption.signal);
  if (!interrupted) return ok ? 0 : 1;

  // An adapter's installer or a git fetch may still be running, and would keep this process alive.
  await new Promise((resolve) => process.stdout.write('', resolve));
  process.exit(interrupted.code);
}
