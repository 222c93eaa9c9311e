import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { UsageError } from './usage-error.js';

const megabyte = 1024 * 1024;

/**
 * Reads a text file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending.
 * Lines of the result end in `\n`. Any problem is a `UsageError` that names the file.
 */
export function readText(path: string, maxBytes = 16 * megabyte): string {
  return decodeText(readBytes(path, maxBytes), path);
}

/** The bytes of a regular file of at most `maxBytes`. */
export function readBytes(path: string, maxBytes: number): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new UsageError('NOT_A_FILE', `${path} is not a file.`);
    if (stats.size > maxBytes) {
      throw new UsageError('FILE_TOO_LARGE', `${path} is larger than the limit of ${maxBytes / megabyte} MB.`);
    }
    return readFileSync(path);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') throw new UsageError('NO_SUCH_PATH', `${path} does not exist.`);
    throw new UsageError('UNREADABLE_FILE', `${path} cannot be read (${code}).`);
  }
}

/** Decodes as `readText` does. `name` is the file that messages name. */
export function decodeText(bytes: Buffer, name: string): string {
  const encoding = encodingOf(bytes);
  const refuse = (problem: string): UsageError =>
    new UsageError('BAD_ENCODING', `${name} ${problem}. Save it as UTF-8.`);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw refuse('is not valid UTF-16');
    const lines = bytes.toString('latin1').split(/\r\n?|\n/);
    const line = lines.findIndex((each) => !isUtf8(Buffer.from(each, 'latin1'))) + 1;
    throw refuse(`is neither UTF-8 nor UTF-16: line ${line} has a character from another encoding`);
  }
  if (text.includes('\0')) throw refuse('is not UTF-8 or UTF-16 text: it holds NUL characters');
  return text.replace(/^\uFEFF+/, '').replace(/\r(?:\r?\n)?/g, '\n');
}

function encodingOf(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 shows in the zero half of its many ASCII characters. A stray NUL is not that.
  const start = bytes.subarray(0, 4096);
  if (!start.includes(0)) return 'utf-8';
  const zeros = (half: number): number => start.filter((byte, index) => byte === 0 && index % 2 === half).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (bytes.length % 2 === 1 || Math.abs(even - odd) <= start.length / 16) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}
