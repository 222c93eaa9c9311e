import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { PreparedSdk } from '../../runner/sdk/index.js';
import { packageRoot, UsageError } from '../../runner/support/index.js';
import { type Build, type BuildName, builds } from './builds.js';
import { exportedFile, installed, manifestOf } from './manifest.js';
import { clientExports, packageNames, supportedVersions } from './names.js';

/** What a worker needs to load the SDK. */
export type Settings = {
  name: BuildName;
  /** The folder of the bundle, from which `entry` and `plugins` start. */
  build: string;
  entry: string;
  plugins: Record<string, string>;
  typings: string[];
};

type Found = [folder: string, kind: NonNullable<PreparedSdk['origin']>['kind']];

function entryOf(folder: string, { subpath, conditions, file }: Build): string | undefined {
  if (manifestOf(folder)?.exports) return exportedFile(folder, subpath, conditions);
  const main = file && (existsSync(join(folder, file)) ? file : (manifestOf(folder)?.main ?? file));
  return main && join(folder, main);
}

function isSdk(folder: string): boolean {
  const manifest = manifestOf(folder);
  if (!manifest) return false;
  const entry = manifest.exports ? entryOf(folder, builds['ably-js']) : manifest.main;
  return packageNames.includes(String(manifest.name)) || basename(String(entry)) === 'ably-node.js';
}

/** The nearest folder, at or above `folder`, that is the SDK or depends on it. */
export function sdkOfProject(folder: string): Found | undefined {
  if (isSdk(folder)) return [folder, 'checkout'];
  const { dependencies, devDependencies } = manifestOf(folder) ?? {};
  const name = packageNames.find((known) => known in { ...dependencies, ...devDependencies });
  if (!name) return dirname(folder) === folder ? undefined : sdkOfProject(dirname(folder));
  const found = installed(name, folder);
  if (found) return [found, 'dependency'];
  throw new UsageError('NO_SDK', `${folder} depends on ${name}, which is not installed. Run "npm install" there.`);
}

function find(sdkPath: string | undefined, cwd: string): Found {
  if (sdkPath !== undefined) return [sdkPath, 'option'];
  const pinned = installed('ably', packageRoot) ?? packageRoot;
  const undeclared = packageNames.map((name) => installed(name, cwd)).find(Boolean);
  const isOwn = undeclared !== undefined && realpathSync(undeclared) !== realpathSync(pinned);
  return sdkOfProject(cwd) ?? (isOwn ? [undeclared, 'dependency'] : [pinned, 'pinned']);
}

function requireBuilt(folder: string, file: string, part: string): string {
  if (existsSync(file)) return file;
  const script = manifestOf(folder)?.scripts?.[`build:${part}`] ? `build:${part}` : 'build';
  throw new UsageError('SDK_NOT_BUILT', `${file} does not exist. Build the checkout first, with "npm run ${script}".`);
}

function typingsOf(folder: string, subpaths: string[]): string[] {
  const { types, typings } = manifestOf(folder) ?? {};
  const exported = subpaths.map((subpath) => exportedFile(folder, subpath, ['types']));
  return [...new Set([...exported, join(folder, types ?? typings ?? 'ably.d.ts')])].filter(
    (file): file is string => file !== undefined && /\.d\.[cm]?ts$/.test(file) && existsSync(file),
  );
}

function notTheSdk(folder: string): UsageError {
  const advice = 'Give --sdk its folder or a built checkout, such as node_modules/ably.';
  return new UsageError('NO_SDK', `${folder} is not the ably package: it exports no Ably client. ${advice}`);
}

function bundleOf(folder: string, name: BuildName): string {
  const { name: packageName, version } = manifestOf(folder) ?? {};
  const build = builds[name];
  if (packageName === 'ably' && /^[01]\./.test(String(version))) {
    throw new UsageError('UNSUPPORTED_SDK', `${folder} is ably-js ${version}, and uts supports ${supportedVersions}.`);
  }
  const entry = entryOf(folder, build);
  if (!isSdk(folder) && !(entry && existsSync(entry))) throw notTheSdk(folder);
  if (!entry) throw new UsageError('NO_SDK', `${folder} exports no bundle for ${name}.`);
  requireBuilt(folder, entry, build.platform);
  const client = new RegExp(`\\b(${Object.values(clientExports).flat().join('|')})\\b`);
  if (!isSdk(folder) && !client.test(readFileSync(entry, 'utf8'))) throw notTheSdk(folder);
  return entry;
}

export function locateSdk(sdkPath: string | undefined, cwd: string, name: BuildName = 'ably-js'): PreparedSdk {
  const [folder, kind] = find(sdkPath, cwd);
  const entry = bundleOf(folder, name);
  const { version, dependencies = {} } = manifestOf(folder) ?? {};
  // A package that wraps another may leave the plugins and the typings to it.
  const wrapped = packageNames.flatMap((each) => (each in dependencies && installed(each, folder)) || []);
  const folders = [folder, ...wrapped];
  const build = dirname(entry);
  const plugins: Settings['plugins'] = {};
  for (const [plugin, subpath] of Object.entries(builds[name].plugins)) {
    for (const holder of folders) {
      const file = exportedFile(holder, subpath, builds[name].conditions);
      if (file) plugins[plugin] ??= relative(build, requireBuilt(holder, file, basename(subpath)));
    }
  }
  const subpaths = ['.', builds[name].plugins.LiveObjects!];
  const own = folders.flatMap((each) => typingsOf(each, subpaths));
  const typings = own.length > 0 ? own : typingsOf(installed('ably', packageRoot) ?? folder, subpaths);
  const settings: Settings = { name, build, entry: basename(entry), plugins, typings };
  const origin = kind === 'pinned' ? { kind } : { kind, path: folder };
  return { name, version: String(version), origin, watch: [build], settings };
}
