import type { Adapter } from '../../runner/sdk/index.js';
import { locateSdk } from './locate.js';

const adapter: Adapter = {
  name: 'ably-js',
  prepare: async ({ sdkPath, cwd }) => locateSdk(sdkPath, cwd),
  load: async (prepared) => (await import('./sdk.js')).loadSdk(prepared),
};

export default adapter;
