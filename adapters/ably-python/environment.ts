import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../runner/support/index.js';
import { findToolchain, fingerprint, runTool, setUpOnce } from '../driver/index.js';

export const driverFolder = join(packageRoot, 'adapters', 'ably-python');

const requirements = join(driverFolder, 'requirements.txt');
const constraints = join(driverFolder, 'constraints.txt');
const interpreter = process.platform === 'win32' ? join('Scripts', 'python.exe') : join('bin', 'python');

/** The interpreter of a virtual environment that holds the pinned SDK and any `extras`. */
export async function pythonEnvironment(extras: string[], progress: (message: string) => void): Promise<string> {
  const chosen = process.env.UTS_PYTHON;
  const { program, version } = await findToolchain({
    candidates: chosen ? [chosen] : ['python3', 'python'],
    versionArgs: [
      '-c',
      'import sys; print("%d.%d at %s" % (sys.version_info[0], sys.version_info[1], sys.base_prefix))',
    ],
    accepts: (printed) => /^3\.[1-9]\d /.test(printed),
    missing:
      'The ably-python adapter needs Python 3.10 or later. Install it from https://www.python.org/downloads/ ' +
      'or with your package manager, or set UTS_PYTHON to its path',
  });
  const pinned = readFileSync(requirements, 'utf8');
  const folder = await setUpOnce({
    name: 'ably-python',
    key: fingerprint(version, pinned, readFileSync(constraints), ...extras),
    async build(draft) {
      progress(`Creating a Python ${version.split(' ')[0]} environment for ably-python (first use only)`);
      await runTool([program, '-m', 'venv', draft], {
        failure: 'Could not create a virtual environment (on Debian and Ubuntu, install python3-venv)',
      });
      progress(`Installing ${[pinned.trim(), ...extras].join(', ')}`);
      const install = ['install', '--disable-pip-version-check', '-r', requirements, '-c', constraints, ...extras];
      await runTool([join(draft, interpreter), '-m', 'pip', ...install], { failure: 'Could not install ably-python' });
    },
  });
  return join(folder, interpreter);
}
