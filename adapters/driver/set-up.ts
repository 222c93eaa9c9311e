import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { cacheFolder, UsageError } from '../../runner/support/index.js';

/** A short name for everything that a build depends on. */
export function fingerprint(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex').slice(0, 16);
}

export interface SetUp {
  /** The adapter's name. */
  name: string;
  /** A `fingerprint` of the inputs. */
  key: string;
  /** Fills an empty folder, which is then renamed: what it makes must not depend on the folder's path. */
  build(folder: string): Promise<void>;
}

/** A folder in the cache, built on first use. Runs that start together each build, and the first to finish wins. */
export async function setUpOnce({ name, key, build }: SetUp): Promise<string> {
  const folder = join(cacheFolder(), 'drivers', `${name}-${key}`);
  if (existsSync(folder)) return folder;
  const draft = await mkdir(dirname(folder), { recursive: true })
    .then(() => mkdtemp(`${folder}.draft-`))
    .catch((error: Error) => {
      const message = `Cannot set up ${name}: ${error.message}. Set UTS_CACHE_DIR to a folder that you can write to.`;
      throw new UsageError('CACHE_NOT_WRITABLE', message);
    });
  try {
    await build(draft);
    await rename(draft, folder).catch((error: unknown) => {
      if (!existsSync(folder)) throw error;
    });
    return folder;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

export interface ToolOptions {
  cwd?: string;
  /** Added to the runner's own environment. */
  env?: Record<string, string>;
  /** The start of the message if it fails, such as "Could not build the driver". */
  failure: string;
}

/** Runs a step of a set-up and returns its stdout. Failure is a UsageError that ends with the tool's output. */
export async function runTool(command: string[], { cwd, env, failure }: ToolOptions): Promise<string> {
  const [program = '', ...args] = command;
  try {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 1 << 26 };
    return (await promisify(execFile)(program, args, options)).stdout;
  } catch (error) {
    const { stdout = '', stderr = '', message } = error as Error & { stdout?: string; stderr?: string };
    const output = (stdout + stderr).trim().split('\n').slice(-25).join('\n') || message;
    throw new UsageError('SET_UP_FAILED', `${failure}. \`${command.join(' ')}\` said:\n${output}`);
  }
}

export interface Toolchain {
  /** Programs to try, in order. */
  candidates: string[];
  /** Arguments that make it print its version. */
  versionArgs: string[];
  accepts(version: string): boolean;
  /** The message when none will do: what is needed, and how to install it. */
  missing: string;
}

/** The first candidate that runs and is acceptable, with what it printed. */
export async function findToolchain(toolchain: Toolchain): Promise<{ program: string; version: string }> {
  const refused: string[] = [];
  for (const program of toolchain.candidates) {
    const printed = await runTool([program, ...toolchain.versionArgs], { failure: '' }).catch(() => undefined);
    if (printed === undefined) continue;
    const version = printed.trim();
    if (toolchain.accepts(version)) return { program, version };
    refused.push(`${program} is ${version.split('\n')[0]}`);
  }
  const found = refused.length > 0 ? refused.join('; ') : `tried ${toolchain.candidates.join(', ')}`;
  throw new UsageError('MISSING_TOOLCHAIN', `${toolchain.missing} (${found})`);
}
