import * as fs from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../support/index.js';
import { replaceableReports } from './spare-baseline.js';

const junit = /<testsuites name="uts"/;

/** How each report begins. A file of the same name that begins otherwise is someone else's. */
const beginnings: Record<string, RegExp> = {
  'results.json': /^\{\s*"schemaVersion": 1,\s*"sdk":/,
  'junit.xml': junit,
  'junit-jenkins.xml': junit,
  'coverage.json': /^\{\s*"schemaVersion": 1,\s*"catalogue": \w+,\s*"notices":/,
  'coverage.md': /^# Spec coverage\n[^]*\| Spec revision \|/,
  'index.html': /<title>UTS conformance<\/title>/,
};
const badge = /^<svg [^>]*aria-label="UTS /;
const headBytes = 8192;

/** Removes what an earlier run wrote in `outDir`, and nothing else. */
export function removeReports(outDir: string, baseline: string | undefined): void {
  const badges = join(outDir, 'badges');
  const ours = [
    ...Object.entries(beginnings).flatMap(([name, beginning]) => [join(outDir, name)].filter(begins(beginning))),
    ...namesIn(badges).flatMap((name) => [join(badges, name)].filter(begins(badge))),
  ];
  // Reports are written through a symbolic link, so the link stays and what it leads to is emptied.
  for (const path of ours) remove(path, fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink());
  for (const path of replaceableReports(outDir, baseline)) remove(path);
}

function remove(path: string, isLink = false): void {
  try {
    if (isLink) fs.truncateSync(path);
    else fs.rmSync(path, { force: true });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UsageError('UNWRITABLE_FILE', `${path} is an earlier run's, and cannot be removed (${code ?? message}).`);
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).filter((name) => name.endsWith('.svg'));
  } catch {
    return [];
  }
}

function begins(pattern: RegExp): (path: string) => boolean {
  return (path) => {
    let file: number | undefined;
    try {
      if (!fs.statSync(path).isFile()) return false;
      file = fs.openSync(path, 'r');
      const head = Buffer.alloc(headBytes);
      return pattern.test(head.toString('utf8', 0, fs.readSync(file, head)));
    } catch {
      return false;
    } finally {
      if (file !== undefined) fs.closeSync(file);
    }
  };
}
