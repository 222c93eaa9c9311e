import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { PreparedSdk } from '../../runner/sdk/index.js';
import { packageRoot, UsageError } from '../../runner/support/index.js';

function manifest(folder: string): { name?: unknown; version?: unknown } {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) ?? {};
  } catch {
    return {};
  }
}

/** The project itself when it is ably-js, else the `ably` that it has installed. */
function sdkOf(project: string): string | undefined {
  if (manifest(project).name === 'ably') return project;
  return createRequire(join(project, 'package.json'))
    .resolve.paths('ably')
    ?.map((modules) => join(modules, 'ably'))
    .find((folder) => manifest(folder).name === 'ably');
}

export function locateSdk(sdkPath: string | undefined, cwd: string): PreparedSdk {
  const folder = sdkPath ?? sdkOf(cwd) ?? sdkOf(packageRoot);
  const { name, version } = folder === undefined ? {} : manifest(folder);
  if (folder === undefined || name !== 'ably') {
    throw new UsageError(
      'NO_SDK',
      `${folder ?? cwd} is not the ably package. Give --sdk its folder or a built checkout, such as node_modules/ably.`,
    );
  }
  const bundle = join(folder, 'build', 'ably-node.js');
  if (!existsSync(bundle)) {
    throw new UsageError('SDK_NOT_BUILT', `${bundle} does not exist. Build the checkout first, with "npm run build".`);
  }
  return { name: 'ably-js', version: String(version), watch: [dirname(bundle)], settings: { build: dirname(bundle) } };
}
