import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UsageError } from './usage-error.js';

/**
 * Replaces a file in one step, or leaves it as it was. A symbolic link is followed, and permissions are kept.
 * `durable` waits for the disk first, for a file that cannot be made again.
 */
export function writeAtomically(path: string, content: string | Uint8Array, { durable = false } = {}): void {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    const target = existing ? fs.realpathSync(path) : path;
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    else fs.mkdirSync(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    fs.writeFileSync(temporary, content, { flush: durable });
    if (existing) fs.chmodSync(temporary, existing.mode);
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary && fs.existsSync(temporary)) fs.rmSync(temporary);
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UsageError('UNWRITABLE_FILE', `${path} cannot be written (${code ?? message}), and was left as it was.`);
  }
}
