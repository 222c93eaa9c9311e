import { join } from 'node:path';
import { driverAdapter, readBindingTable } from '../driver/index.js';
import { driverFolder, environmentFor } from './environment.js';
import { locateSdk } from './locate.js';

export default driverAdapter({
  name: 'ably-python',
  async prepare({ sdkPath, cwd, progress }) {
    const binding = await readBindingTable(join(driverFolder, 'binding.yaml'));
    const sdk = locateSdk(sdkPath, cwd, binding);
    const python = await environmentFor(sdk, process.env.UTS_DEBUGPY_PORT ? ['debugpy'] : [], progress);
    return {
      // -B: the package's folder and the user's checkout are not ours to write in.
      command: [python, '-B', '-W', 'ignore::DeprecationWarning', '-m', 'uts_driver'],
      cwd: driverFolder,
      env: {
        UTS_SDK_MODULES: binding.modules?.join() ?? '',
        UTS_SDK: sdk.source?.importFrom ?? '',
        PYTHONPATH: '',
        PYTHONHASHSEED: '0',
        TZ: 'UTC',
      },
      binding,
      origin: sdk.origin,
      watch: sdk.source?.packages,
    };
  },
});
