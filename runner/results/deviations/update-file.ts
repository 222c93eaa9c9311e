import { existsSync } from 'node:fs';
import type { TestResult } from '../types.js';
import { decodeText, plural, readBytes, writeAtomically } from '../../support/index.js';
import { beyondBase, withPassing } from './extends.js';
import { formatVersion } from './parse-deviations.js';
import { baseOf } from './read-deviations.js';
import { type Identities, type Reproduction, updateText } from './update-text.js';

const maxBytes = 16 * 1024 * 1024;

/** Updates the file as it is now, since someone may have edited it during the run. Returns what to tell the user. */
export function updateDeviationsFile(
  path: string,
  name: string,
  tests: TestResult[],
  how: Reproduction,
  identities?: Identities,
): string[] {
  const bytes = existsSync(path) ? readBytes(path, maxBytes) : Buffer.alloc(0);
  const before = decodeText(bytes, path);
  const base = baseOf(before, path);
  const update = updateText(before, path, base ? beyondBase(tests, base) : tests, how, identities);
  const { added, removed, renamed, migrated, emptied } = update;
  const text = base ? withPassing(update.text, tests, base) : update.text;
  if (text === before) return [`${name} is up to date.`];
  writeAtomically(path, encodeLike(bytes, text), { durable: true });
  return [
    `Updated ${name}: ${plural(added, 'test')} added, ${removed} removed${renamed > 0 ? `, ${renamed} renamed` : ''}.`,
    ...(migrated ? [`It is in format ${formatVersion} now, so a test that stops being decided fails the run.`] : []),
    ...emptied.map((title) => `"${title}" lists no test now. Its text was kept: delete it when you are done with it.`),
  ];
}

/** `text` with the encoding, byte-order mark and line ending of `original`. */
function encodeLike(original: Buffer, text: string): Buffer {
  const head = original.toString('latin1', 0, 256);
  const zero = head.indexOf('\0');
  const bigEndian = head.startsWith('\xfe\xff') || (!head.startsWith('\xff\xfe') && zero >= 0 && zero % 2 === 0);
  const wide = bigEndian || zero >= 0 || head.startsWith('\xff\xfe');
  const was = wide ? (bigEndian ? Buffer.from(original).swap16() : original).toString('utf16le') : original.toString();
  const saved = (was.startsWith('\uFEFF') ? '\uFEFF' : '') + text.replaceAll('\n', /\r\n|\n/.exec(was)?.[0] ?? '\n');
  const bytes = Buffer.from(saved, wide ? 'utf16le' : 'utf8');
  return bigEndian ? bytes.swap16() : bytes;
}
