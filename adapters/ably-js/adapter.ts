import type { Adapter } from '../../runner/sdk/index.js';
import type { BuildName } from './builds.js';
import { locateSdk } from './locate.js';

export function adapterFor(name: BuildName): Adapter {
  return {
    name,
    prepare: async ({ sdkPath, cwd }) => locateSdk(sdkPath, cwd, name),
    load: async (prepared) => (await import('./sdk.js')).loadSdk(prepared),
  };
}
