import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { glob } from 'tinyglobby';
import { packageRoot, UsageError } from '../../runner/support/index.js';
import { driverAdapter, findToolchain, fingerprint, runTool, setUpOnce } from '../driver/index.js';
import { type Build, buildDriver, executable, sdkModule } from './build.js';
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

/** The root of the checkout, given that or its `ably` package. */
async function findCheckout(sdkPath: string): Promise<string> {
  for (const root of [sdkPath, dirname(sdkPath)]) {
    const goMod = await readFile(join(root, 'go.mod'), 'utf8').catch(() => '');
    if (/^module\s+"?([^\s"]+)/m.exec(goMod)?.[1] === sdkModule && existsSync(join(root, 'ably'))) return root;
  }
  const fix = `Give the folder whose go.mod says "module ${sdkModule}".`;
  throw new UsageError('BAD_SDK', `--sdk: ${sdkPath} is not a checkout of ably-go. ${fix}`);
}

/** The names and contents of the files that match. */
async function contents(cwd: string, patterns: string[]): Promise<(string | Uint8Array)[]> {
  const names = (await glob(patterns, { cwd, ignore: ['**/*_test.go'] })).sort();
  return [...names, ...(await Promise.all(names.map((name) => readFile(join(cwd, name)))))];
}

export default driverAdapter({
  name: 'ably-go',
  async prepare({ sdkPath, progress }) {
    const checkout = sdkPath === undefined ? undefined : await findCheckout(sdkPath);
    const { version, ...go } = await toolchain();
    const build: Build = { ...go, source, checkout, debuggable: Boolean(process.env.UTS_GO_DEBUG) };
    const key = fingerprint(
      version,
      build.debuggable ? `debuggable ${checkout}` : '',
      ...(await contents(dirname(fileURLToPath(import.meta.url)), ['*.{ts,js}'])),
      ...(await contents(source, ['**'])),
      ...(checkout ? await contents(checkout, ['go.{mod,sum}', '**/*.go']) : []),
    );
    const folder = await setUpOnce({
      name: 'ably-go',
      key,
      build(draft) {
        progress(
          `Building the ably-go driver${checkout ? ` with ${checkout}` : ''}. The first build can take a minute.`,
        );
        return buildDriver(build, draft);
      },
    });
    return {
      binding: join(source, '..', 'binding.yaml'),
      command: [join(folder, executable)],
      // The user's GODEBUG could turn off the timers and the seeding that the driver relies on.
      env: { GOMAXPROCS: '1', GODEBUG: '', TZ: 'UTC' },
      watch: checkout ? [join(checkout, 'ably'), join(checkout, 'go.mod')] : [],
    };
  },
});
