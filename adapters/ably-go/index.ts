import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { glob } from 'tinyglobby';
import { codeDigest, packageRoot } from '../../runner/support/index.js';
import { driverAdapter, findToolchain, fingerprint, readBindingTable, runTool, setUpOnce } from '../driver/index.js';
import { type Build, buildDriver, executable } from './build.js';
import { namedSdk, projectSdk } from './locate.js';
import { goRelease } from './overlay.js';

const source = join(packageRoot, 'adapters', 'ably-go', 'driver');

function isRecent(version: string): boolean {
  const minor = (text: string): number => Number(/\b(?:go)?1\.(\d+)/.exec(text)?.[1]);
  return minor(version) >= minor(goRelease);
}

async function toolchain(): Promise<Pick<Build, 'goRoot' | 'moduleCache'> & { version: string }> {
  const { program, version } = await findToolchain({
    candidates: ['go'],
    versionArgs: ['version'],
    accepts: isRecent,
    missing: `--adapter ably-go needs Go ${goRelease} or later on the PATH. Install it from https://go.dev/dl/`,
  });
  const printed = await runTool([program, 'env', '-json', 'GOROOT', 'GOMODCACHE'], { failure: 'Could not run Go' });
  const { GOROOT, GOMODCACHE } = JSON.parse(printed) as { GOROOT: string; GOMODCACHE: string };
  return { goRoot: GOROOT, moduleCache: GOMODCACHE, version };
}

/** The names and contents of the files that match. */
async function contents(cwd: string, patterns: string[]): Promise<(string | Uint8Array)[]> {
  const names = (await glob(patterns, { cwd, ignore: ['**/*_test.go'] })).sort();
  return [...names, ...(await Promise.all(names.map((name) => readFile(join(cwd, name)))))];
}

export default driverAdapter({
  name: 'ably-go',
  async prepare({ sdkPath, cwd, progress }) {
    const binding = await readBindingTable(join(source, '..', 'binding.yaml'));
    const named = sdkPath === undefined ? undefined : namedSdk(sdkPath, binding);
    const { version, ...go } = await toolchain();
    const { origin, ...sdk } = named ?? (await projectSdk(cwd, binding));
    const { checkout, release } = sdk;
    const build: Build = { ...go, source, sdk, binding, debuggable: Boolean(process.env.UTS_GO_DEBUG) };
    const key = fingerprint(
      version,
      release ?? '',
      build.debuggable ? `debuggable ${checkout}` : '',
      codeDigest('adapters/ably-go'),
      ...(await contents(source, ['**'])),
      ...(checkout ? await contents(checkout, ['go.{mod,sum}', '**/*.go']) : []),
    );
    const folder = await setUpOnce({
      name: 'ably-go',
      key,
      build(draft) {
        progress(`Building the driver with ${checkout ?? release ?? 'ably-go'}. The first build can take a minute.`);
        return buildDriver(build, draft);
      },
    });
    return {
      binding,
      origin,
      command: [join(folder, executable)],
      // The user's GODEBUG could turn off the timers and the seeding that the driver relies on.
      env: { GOMAXPROCS: '1', GODEBUG: '', TZ: 'UTC' },
      watch: checkout ? [join(checkout, 'ably'), join(checkout, 'go.mod')] : [],
    };
  },
});
