import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../runner/support/index.js';
import { driverAdapter, readBindingTable } from '../driver/index.js';
import { driverFolder, pythonEnvironment } from './environment.js';

function checkout(sdkPath: string): string {
  const root = [sdkPath, join(sdkPath, '..')].find((folder) => existsSync(join(folder, 'ably', 'rest', 'rest.py')));
  if (root) return root;
  throw new UsageError(
    'BAD_SDK',
    `--sdk: ${sdkPath} is not a checkout of ably-python. Give the folder that holds the ably package.`,
  );
}

export default driverAdapter({
  name: 'ably-python',
  async prepare({ sdkPath, progress }) {
    const table = await readBindingTable(join(driverFolder, 'binding.yaml'));
    const sdk = sdkPath === undefined ? [] : [checkout(sdkPath)];
    const extras = process.env.UTS_DEBUGPY_PORT ? ['debugpy'] : [];
    const python = await pythonEnvironment(extras, progress);
    return {
      // -B: the package's folder and the user's checkout are not ours to write in.
      command: [python, '-B', '-W', 'ignore::DeprecationWarning', '-m', 'uts_driver'],
      cwd: driverFolder,
      // A checkout goes ahead of the pinned release, whose dependencies it uses.
      binding: table,
      env: { UTS_SDK_MODULES: table.modules?.join() ?? '', PYTHONPATH: sdk[0] ?? '', PYTHONHASHSEED: '0', TZ: 'UTC' },
      watch: sdk.map((root) => join(root, 'ably')),
    };
  },
});
