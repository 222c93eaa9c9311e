import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import type { PrepareOptions, SdkOrigin } from '../../runner/sdk/index.js';
import { UsageError } from '../../runner/support/index.js';

export interface LocatedSdk {
  origin: SdkOrigin;
  /** Jars and class folders that go ahead of the pinned release's network clients. None for the pinned release. */
  places: string[];
}

/** The modules of a checkout that make up the SDK on the JVM. The first is the one that it cannot lack. */
export const modules = ['java', 'network-client-core', 'network-client-okhttp'];

export function locateSdk({ sdkPath, cwd }: PrepareOptions): LocatedSdk {
  if (sdkPath !== undefined) return { origin: { kind: 'option', path: sdkPath }, places: placesAt(sdkPath) };
  for (let folder = cwd; ; folder = dirname(folder)) {
    if (isCheckout(folder)) return { origin: { kind: 'checkout', path: folder }, places: builtModules(folder) };
    if (dirname(folder) === folder) return { origin: { kind: 'pinned' }, places: [] };
  }
}

export function isCheckout(folder: string): boolean {
  return existsSync(join(folder, 'lib/src/main/java/io/ably/lib'));
}

function placesAt(path: string): string[] {
  if (isCheckout(path)) return builtModules(path);
  if (existsSync(join(path, 'io/ably/lib/rest/AblyRest.class')) || isSdkJar(path)) return [path];
  throw new UsageError('BAD_SDK', `--sdk: ${path} is neither a jar of ably-java nor a built checkout of it.`);
}

function isSdkJar(path: string): boolean {
  // A zip file's index holds its names as they are.
  return statSync(path, { throwIfNoEntry: false })?.isFile() === true && readFileSync(path).includes('/AblyRest.class');
}

/** A module that the checkout has must be built, or the pinned release's would be tested in its place. */
function builtModules(checkout: string): string[] {
  const present = modules.filter((name, index) => index === 0 || existsSync(join(checkout, name)));
  return present.map((name) => {
    const cwd = join(checkout, name, 'build');
    const jars = globSync('libs/*.jar', { cwd, absolute: true, ignore: ['**/*-{sources,javadoc,tests}.jar'] });
    const classes = join(cwd, 'classes/java/main');
    const built = existsSync(classes) ? classes : jars.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)[0];
    if (built) return built;
    const command = `./gradlew ${present.map((each) => `:${each}:jar`).join(' ')}`;
    throw new UsageError('SDK_NOT_BUILT', `${checkout} has no build of its ${name} module. Run ${command} there.`);
  });
}
