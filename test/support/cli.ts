import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { packageRoot } from '../../runner/support/package.js';

/** Node's arguments for the real command line, as built. */
export const cliArgs = [join(packageRoot, 'dist/runner/entry/cli/main.js')];

const scratch = mkdtempSync(join(tmpdir(), 'uts-test-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A new temporary folder that holds the given files. */
export function project(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function uts(args: string[], { cwd = project(), env = {} }: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  return new Promise<{ code: number; stdout: string; stderr: string; cwd: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, NO_COLOR: '1', ...env }, maxBuffer: 1 << 28 };
    execFile(process.execPath, [...cliArgs, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? -1) : 0, stdout, stderr, cwd }),
    );
  });
}
