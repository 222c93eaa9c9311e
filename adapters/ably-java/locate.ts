import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import type { PrepareOptions, SdkOrigin } from '../../runner/sdk/index.js';
import { UsageError } from '../../runner/support/index.js';
import { type BindingTable, requireExports, upwards } from '../driver/index.js';
import { dependencyIn } from './dependency.js';

export interface LocatedSdk {
  origin: SdkOrigin;
  /** Jars and class folders that go ahead of the release's network clients. None to test the release itself. */
  places: string[];
  /** The release that Maven is to fetch, if not the pinned one. */
  version?: string;
}

/** The modules of a checkout that make up the SDK on the JVM. The first is the one that it cannot lack. */
export const modules = ['java', 'network-client-core', 'network-client-okhttp'];
/** As the binding table says. A dependency is refused before Maven is asked for it. */
const oldest = '1.5.0';

export function locateSdk({ sdkPath, cwd, progress }: PrepareOptions, table: BindingTable): LocatedSdk {
  const checkout = (path: string): string[] => {
    const places = builtModules(path);
    requireClasses(places[0] ?? '', table);
    warnIfStale(path, places, progress);
    return places;
  };
  if (sdkPath !== undefined) {
    const origin: SdkOrigin = { kind: 'option', path: sdkPath };
    return isCheckout(sdkPath) ? { origin, places: checkout(sdkPath) } : { origin, ...compiled(sdkPath, table) };
  }
  for (const folder of upwards(cwd)) {
    if (isCheckout(folder)) return { origin: { kind: 'checkout', path: folder }, places: checkout(folder) };
    const { path, version } = dependencyIn(folder) ?? {};
    if (!path || !version) continue;
    if (version.localeCompare(oldest, 'en', { numeric: true }) < 0) {
      const message = `${path} uses ably-java ${version}, which cannot be run. Supported: ${table.requires?.versions}.`;
      throw new UsageError('UNSUPPORTED_SDK', message);
    }
    return { origin: { kind: 'dependency', path }, places: [], version };
  }
  return { origin: { kind: 'pinned' }, places: [] };
}

export function isCheckout(folder: string): boolean {
  return existsSync(join(folder, 'lib/src/main/java/io/ably/lib'));
}

/** A jar or a class folder. A jar that is named for a version goes with the network clients of that version. */
function compiled(path: string, table: BindingTable): Omit<LocatedSdk, 'origin'> {
  if (!classNames(path).includes('/AblyRest.class')) {
    throw new UsageError('BAD_SDK', `--sdk: ${path} is neither a jar of ably-java nor a built checkout of it.`);
  }
  requireClasses(path, table);
  const version = /^ably-java-(\d+\.\d+\.\d+)\.jar$/.exec(basename(path))?.[1];
  const suffix = basename(path).replace(/^ably-java/, '');
  const beside = modules.slice(1).map((name) => join(dirname(path), name + suffix));
  return beside.every((jar) => existsSync(jar)) ? { places: [path, ...beside] } : { places: [path], version };
}

/** Text that holds the path of each class. A zip file's index has its names as they are. */
function classNames(place: string): string {
  const found = statSync(place, { throwIfNoEntry: false });
  if (!found) return '';
  return found.isFile() ? readFileSync(place, 'latin1') : globSync('io/ably/**/*.class', { cwd: place }).join('\n');
}

function requireClasses(place: string, table: BindingTable): void {
  const names = classNames(place);
  requireExports(table, place, (name) => names.includes(`/${name}.class`));
}

/** A module that the checkout has must be built, or the pinned release's would be tested in its place. */
function builtModules(checkout: string): string[] {
  const present = modules.filter((name, index) => index === 0 || existsSync(join(checkout, name)));
  return present.map((name) => {
    const cwd = join(checkout, name, 'build');
    const jars = globSync('libs/*.jar', { cwd, absolute: true, ignore: ['**/*-{sources,javadoc,tests}.jar'] });
    const classes = join(cwd, 'classes/java/main');
    const built = existsSync(classes) ? classes : jars.sort((a, b) => newest([b]) - newest([a]))[0];
    if (built) return built;
    const command = `./gradlew ${present.map((each) => `:${each}:jar`).join(' ')}`;
    throw new UsageError('SDK_NOT_BUILT', `${checkout} has no build of its ${name} module. Run ${command} there.`);
  });
}

/** Only a warning: Gradle goes by content, so a source that was merely touched stays newer than its class. */
function warnIfStale(checkout: string, places: string[], warn: (message: string) => void): void {
  const sources = globSync(`{lib,${modules.join()}}/src/main/**/*.java`, { cwd: checkout, absolute: true });
  const built = places.flatMap((cwd) => (cwd.endsWith('.jar') ? cwd : globSync('**/*.class', { cwd, absolute: true })));
  if (newest(sources) <= newest(built)) return;
  warn(`warning: ${checkout} has sources that are newer than its build, and it is the build that is tested.`);
}

function newest(files: string[]): number {
  return Math.max(0, ...files.map((file) => statSync(file).mtimeMs));
}
