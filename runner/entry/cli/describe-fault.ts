import { printable, UsageError } from '../../support/index.js';

/** What to print when a command cannot go on: the message alone for bad input, the stack for a fault of our own. */
export function describeFault(error: unknown): string {
  if (error instanceof UsageError) return `error: ${printable(error.message)}\n`;
  return `uts broke: ${printable(error instanceof Error ? (error.stack ?? error.message) : String(error))}\n`;
}
