import { readFileSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { packageRoot } from '../../runner/support/index.js';
import { findToolchain, fingerprint, runTool, setUpOnce, textOf } from '../driver/index.js';
import type { Located, Source } from './locate.js';

export const driverFolder = join(packageRoot, 'adapters', 'ably-python');

const pinned = readFileSync(join(driverFolder, 'requirements.txt'), 'utf8').trim();
const constraints = join(driverFolder, 'constraints.txt');
const interpreter = process.platform === 'win32' ? join('Scripts', 'python.exe') : join('bin', 'python');

type Progress = (message: string) => void;

/**
 * The interpreter of a virtual environment that holds `requirements`. A `checkout` is installed too, from a copy, when
 * only its build tool can say what it needs.
 */
async function environmentWith(requirements: string[], progress: Progress, checkout?: string): Promise<string> {
  const chosen = process.env.UTS_PYTHON;
  const { program, version } = await findToolchain({
    candidates: chosen ? [chosen] : ['python3', 'python'],
    versionArgs: [
      '-I',
      '-c',
      'import sys; print("%d.%d at %s" % (sys.version_info[0], sys.version_info[1], sys.base_prefix))',
    ],
    accepts: (printed) => /^3\.[1-9]\d /.test(printed),
    missing:
      'The ably-python adapter needs Python 3.10 or later. Install it from https://www.python.org/downloads/ ' +
      'or with your package manager, or set UTS_PYTHON to its path',
  });
  const declarations = checkout
    ? ['pyproject.toml', 'setup.py', 'setup.cfg'].map((file) => textOf(join(checkout, file)))
    : [];
  const folder = await setUpOnce({
    name: 'ably-python',
    key: fingerprint(version, readFileSync(constraints), ...requirements, ...declarations),
    async build(draft) {
      progress(`Creating a Python ${version.split(' ')[0]} environment for ably-python (first use only)`);
      // -I: the current folder may be the SDK's, whose `types` would hide Python's own.
      await runTool([program, '-I', '-m', 'venv', draft], {
        failure: 'Could not create a virtual environment (on Debian and Ubuntu, install python3-venv)',
      });
      progress(`Installing ${checkout ? `the dependencies of ${checkout}` : requirements.join(', ')}`);
      const copy = join(draft, 'checkout');
      if (checkout)
        await cp(checkout, copy, {
          recursive: true,
          filter: (path) => path === checkout || !/^(\.|venv$)/.test(basename(path)),
        });
      const wanted = [...requirements, ...(checkout ? [`${copy}[crypto,vcdiff]`] : [])];
      const install = (...args: string[]): Promise<string> =>
        runTool(
          [join(draft, interpreter), '-I', '-m', 'pip', 'install', '--disable-pip-version-check', ...args, ...wanted],
          {
            failure: 'Could not install ably-python',
          },
        );
      // Another version of the SDK may rule out the pinned versions of its dependencies.
      await install('-c', constraints).catch((error: unknown) =>
        wanted[0] === pinned ? Promise.reject(error) : install(),
      );
    },
  });
  return join(folder, interpreter);
}

/** The interpreter of a virtual environment that holds the pinned SDK and any `extras`. */
export function pythonEnvironment(extras: string[], progress: Progress): Promise<string> {
  return environmentWith([pinned, ...extras], progress);
}

/** The libraries that the driver stands in for, which it needs even if the SDK does not. */
const intercepted = ['httpx', 'websockets'];

async function forSource({ root, packages }: Source, extras: string[], progress: Progress): Promise<string> {
  const python = await pythonEnvironment(extras, progress);
  const printed = await runTool(
    [python, '-I', '-B', join(driverFolder, 'dependencies.py'), root, ...packages.map((path) => basename(path))],
    {
      failure: `Could not read the dependencies of ${root}`,
    },
  );
  const { requirements, met } = JSON.parse(printed) as { requirements: string[] | null; met: boolean };
  if (met) return python;
  return environmentWith(
    [...intercepted, ...(requirements ?? []), ...extras],
    progress,
    requirements ? undefined : root,
  );
}

/** The interpreter of a virtual environment that holds what this SDK depends on. */
export function environmentFor(
  { source, requirement }: Located,
  extras: string[],
  progress: Progress,
): Promise<string> {
  if (source) return forSource(source, extras, progress);
  if (requirement === undefined || requirement === pinned) return pythonEnvironment(extras, progress);
  return environmentWith([...intercepted, requirement, ...extras], progress);
}
