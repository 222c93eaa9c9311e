import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { PreparedDriver } from '../../adapters/driver/index.js';
import { UsageError } from '../support/index.js';
import type { Adapter } from '../sdk/index.js';

const forms = 'Give a JavaScript module that exports an adapter, a driver manifest (.json), or an executable driver.';

function bad(path: string, problem: string): UsageError {
  return new UsageError('BAD_ADAPTER', `--adapter: ${path} ${problem}`);
}

/** A third party's adapter. */
export async function adapterAt(path: string): Promise<Adapter> {
  if (!statSync(path).isFile()) throw bad(path, `is not a file. ${forms}`);
  if (/\.[cm]?[jt]s$/.test(path)) return fromModule(path);
  if (extname(path) === '.json') return fromManifest(path);
  try {
    accessSync(path, constants.X_OK);
  } catch {
    throw bad(path, `is not executable. ${forms}`);
  }
  return fromCommand(basename(path, extname(path)), { command: [path], watch: [path] });
}

async function fromModule(path: string): Promise<Adapter> {
  const module = (await import(pathToFileURL(path).href).catch((error: unknown) => {
    throw bad(path, `could not be loaded: ${error instanceof Error ? error.message : String(error)}`);
  })) as { default?: Partial<Adapter> };
  const { name, prepare, load } = module.default ?? {};
  if (typeof name === 'string' && typeof prepare === 'function' && typeof load === 'function') {
    return module.default as Adapter;
  }
  throw bad(path, 'must have a default export with a name, prepare() and load().');
}

async function fromManifest(path: string): Promise<Adapter> {
  const { z } = await import('zod');
  const manifest = z.strictObject({
    name: z.string().min(1).optional(),
    command: z.array(z.string()).min(1),
    env: z.record(z.string(), z.string()).optional(),
    binding: z.string().min(1).optional(),
    watch: z.array(z.string()).default([]),
  });
  let json: unknown;
  try {
    json = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw bad(path, `could not be read as JSON: ${(error as Error).message}`);
  }
  const { data, error } = manifest.safeParse(json);
  if (error) {
    const problems = error.issues.map((issue) => [issue.path.join('.'), issue.message].filter(Boolean).join(': '));
    throw bad(
      path,
      `is not a driver manifest (${problems.join('; ')}). Example: {"command": ["java", "-jar", "driver.jar"]}`,
    );
  }
  const cwd = dirname(path);
  const binding = data.binding === undefined ? undefined : resolve(cwd, data.binding);
  const [program = '', ...args] = data.command;
  return fromCommand(data.name ?? basename(path, '.json'), {
    command: [/[/\\]/.test(program) ? resolve(cwd, program) : program, ...args],
    env: data.env,
    cwd,
    binding,
    watch: [path, ...(binding ? [binding] : []), ...data.watch.map((entry) => resolve(cwd, entry))],
  });
}

async function fromCommand(name: string, driver: PreparedDriver): Promise<Adapter> {
  const { driverAdapter } = await import('../../adapters/driver/index.js');
  return driverAdapter({
    name,
    prepare: async ({ sdkPath, cwd }) =>
      sdkPath === undefined
        ? { cwd, ...driver }
        : {
            cwd,
            ...driver,
            origin: { kind: 'option', path: sdkPath },
            env: { ...driver.env, UTS_SDK: sdkPath },
            watch: [...(driver.watch ?? []), sdkPath],
          },
  });
}
