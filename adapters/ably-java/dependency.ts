import { join } from 'node:path';
import { UsageError } from '../../runner/support/index.js';
import { textOf, upwards } from '../driver/index.js';

/** The release that a project asks for, and the file that says so. */
export interface Dependency {
  path: string;
  version: string;
}

interface BuildFile {
  name: string;
  /** The version as written, empty if none is, or undefined if the file does not name the SDK. */
  declared(text: string): string | undefined;
}

const first = (text: string, ...patterns: RegExp[]): string | undefined =>
  patterns.map((pattern) => pattern.exec(text)?.[1]).find((found) => found !== undefined);

const inGradle = (text: string): string | undefined =>
  first(
    text,
    /["']io\.ably:ably-java:?([^"'@]*)/,
    /name\s*[:=]\s*["']ably-java["']\s*,\s*version\s*[:=]\s*["']?([^"'\s,)]+)/,
  );

function inCatalog(text: string): string | undefined {
  const line = first(text, /^(.*["':]ably-java["':].*)$/m);
  if (line === undefined) return undefined;
  const reference = first(line, /version\.ref\s*=\s*"(.*?)"/);
  return reference ? `$${reference}` : (first(line, /ably-java:(.*?)"/, /version\s*=\s*"(.*?)"/) ?? '');
}

function inPom(text: string): string | undefined {
  const own = text
    .match(/<dependency>[^]*?<\/dependency>/g)
    ?.filter((each) => /<artifactId>\s*ably-java\s*</.test(each));
  return own?.length ? (first(own.join(''), /<version>\s*(.*?)\s*</) ?? '') : undefined;
}

/** A lock file comes first, since it holds what Gradle chose. */
const buildFiles: BuildFile[] = [
  { name: 'gradle.lockfile', declared: (text) => first(text, /^io\.ably:ably-java:(.*?)=/m) },
  { name: 'pom.xml', declared: inPom },
  { name: 'build.gradle.kts', declared: inGradle },
  { name: 'build.gradle', declared: inGradle },
  { name: 'gradle/libs.versions.toml', declared: inCatalog },
];

const withoutComments = (path: string): string =>
  textOf(path).replace(/<!--[^]*?-->|^\s*(\/\*[^]*?\*\/|\/\/.*|#.*)/gm, '');

/** The SDK that the build files of this folder depend on. Its version may be given in a folder above. */
export function dependencyIn(folder: string): Dependency | undefined {
  const declarations = (place: string): { path: string; written: string }[] =>
    buildFiles.flatMap(({ name, declared }) => {
      const written = declared(withoutComments(join(place, name)));
      return written === undefined ? [] : [{ path: join(place, name), written }];
    });
  const [nearest] = declarations(folder);
  if (!nearest) return undefined;
  const { path, written } =
    upwards(folder)
      .flatMap(declarations)
      .find((each) => each.written) ?? nearest;
  const version = /^\d/.test(written) ? written : valueOf(written.replace(/[${}]/g, ''), folder);
  if (version && /^\d+\.\d+\.\d+[\w.-]*$/.test(version)) return { path, version };
  const message = `Could not tell which version of ably-java ${path} uses${written && ` from "${written}"`}.`;
  throw new UsageError('BAD_SDK', `${message} Give its jar with --sdk.`);
}

/** A Maven property, or a variable of Gradle's. */
function valueOf(variable: string, folder: string): string | undefined {
  if (!/^[\w.-]+$/.test(variable)) return undefined;
  const name = variable.replaceAll('.', '\\.');
  const pattern = new RegExp(`(?:<${name}>|(?<![\\w-])${name}\\s*=)\\s*["']?(\\d[^"'<\\s]*)`);
  const names = [...buildFiles.map((file) => file.name), 'gradle.properties'];
  const texts = upwards(folder).flatMap((place) => names.map((each) => withoutComments(join(place, each))));
  return first(texts.join('\n'), pattern);
}
