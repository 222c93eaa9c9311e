import { cp, mkdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { glob } from 'tinyglobby';
import { type BindingTable, requireExports, runTool } from '../driver/index.js';
import { type Located, pinnedModule } from './locate.js';
import { writeOverlay } from './overlay.js';
import { symbolsFile } from './symbols.js';

export const executable = process.platform === 'win32' ? 'driver.exe' : 'driver';

export interface Build {
  /** The driver's source. */
  source: string;
  goRoot: string;
  moduleCache: string;
  sdk: Omit<Located, 'origin'>;
  binding: BindingTable;
  /** Leave optimisation off, for a debugger. */
  debuggable: boolean;
}

/** Builds the driver as `folder/executable`. */
export async function buildDriver(build: Build, folder: string): Promise<void> {
  const work = join(folder, 'work');
  await mkdir(work);
  const module = join(work, 'driver');
  await cp(build.source, module, { recursive: true });
  const goRoot = await overlayableRoot(build, work);
  // The user's settings for their own project must not reach this module: a workspace, vendoring, a cross-build.
  const env = {
    GOROOT: goRoot,
    GOTOOLCHAIN: 'local',
    GOWORK: 'off',
    GOFLAGS: '-mod=mod -buildvcs=false',
    GOOS: '',
    GOARCH: '',
    CGO_ENABLED: '0',
  };
  const go = (failure: string, ...args: string[]): Promise<string> =>
    runTool([join(goRoot, 'bin', 'go'), ...args], { cwd: module, env, failure });

  const { module: sdkModule, checkout, release } = build.sdk;
  const sdk = checkout ?? release ?? 'the pinned release of ably-go';
  if (checkout ?? release) {
    const version = `v${/\/v(\d+)$/.exec(sdkModule)?.[1] ?? 0}.0.0`;
    const edits = [`-droprequire=${pinnedModule}`, `-require=${sdkModule}@${version}`, `-replace=${sdkModule}=${sdk}`];
    await go(`Could not use ${sdk}`, 'mod', 'edit', ...edits);
  }
  const listed = await go(`Could not load ${sdk}`, 'list', '-json=Dir,GoFiles', `${sdkModule}/ably`);
  const { Dir, GoFiles } = JSON.parse(listed) as { Dir: string; GoFiles: string[] };
  const sources = await Promise.all(GoFiles.map((file) => readFile(join(Dir, file), 'utf8')));
  const symbols = symbolsFile(sources, sdkModule);
  requireExports(build.binding, `The ably-go in ${sdk}`, (name) => symbols.includes(`"${name}":`));
  await writeFile(join(module, 'sdk', 'symbols.go'), symbols);
  for (const file of await glob('sdk/*.go', { cwd: module, absolute: true })) {
    await writeFile(file, (await readFile(file, 'utf8')).replace(`"${pinnedModule}/ably"`, `"${sdkModule}/ably"`));
  }

  const overlay = await writeOverlay(goRoot, join(module, 'bubble', 'runtime.go.txt'), work);
  // Without -trimpath the build cache would miss every time, since the module is in a new folder.
  const flags = build.debuggable ? [`-gcflags=${sdkModule}/...=-N -l`] : ['-trimpath', '-ldflags=-w'];
  await go(
    `Could not build the driver with ${sdk}`,
    'build',
    ...flags,
    `-overlay=${overlay}`,
    '-o',
    join(folder, executable),
    '.',
  );
  await rm(work, { recursive: true });
}

/** Go refuses an overlay on the module cache, where it keeps the toolchains that it downloads. */
async function overlayableRoot({ goRoot, moduleCache }: Build, work: string): Promise<string> {
  if (!goRoot.startsWith(moduleCache)) return goRoot;
  const link = join(work, 'go');
  await symlink(goRoot, link, 'junction');
  return link;
}
