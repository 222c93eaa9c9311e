import { readdirSync, readFileSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { packageRoot } from '../../runner/support/index.js';
import { findToolchain, fingerprint, runTool, setUpOnce } from '../driver/index.js';

export const adapterFolder = join(packageRoot, 'adapters', 'ably-java');
const source = join(adapterFolder, 'driver');
const leastJdk = 17;
/** Every JVM here is short-lived, so start-up matters more than peak speed. */
export const quickStart = '-XX:TieredStopAtLevel=1';

export interface BuiltDriver {
  java: string;
  /** The driver's classes, and the libraries that it shares with the SDK. */
  classPath: string;
  release: { sdk: string[]; networkClients: string[] };
}

async function jdkTool(name: 'java' | 'javac'): Promise<{ program: string; version: string }> {
  const { JAVA_HOME } = process.env;
  return findToolchain({
    candidates: [...(JAVA_HOME ? [join(JAVA_HOME, 'bin', name)] : []), name],
    versionArgs: ['--version'],
    accepts: (version) => Number(/\d+/.exec(version)?.[0]) >= leastJdk,
    missing: `--adapter ably-java needs a JDK, version ${leastJdk} or later. Install one, or set JAVA_HOME`,
  });
}

/** Has Maven fetch a release, by default the pinned one, and the driver's libraries. */
function libraries(version: string | undefined, progress: (message: string) => void): Promise<string> {
  const pom = join(source, 'pom.xml');
  return setUpOnce({
    name: 'ably-java-libraries',
    key: fingerprint(readFileSync(pom), version ?? ''),
    async build(folder) {
      const { program } = await findToolchain({
        candidates: ['mvn'],
        versionArgs: ['--version'],
        accepts: () => true,
        missing: '--adapter ably-java needs Maven on the PATH, to fetch its libraries. See https://maven.apache.org/',
      });
      const release = `ably-java${version ? ` ${version}` : ''}`;
      progress(`Fetching ${release} and its libraries with Maven. This happens once.`);
      await copyFile(pom, join(folder, 'pom.xml'));
      const command = [program, '--batch-mode', '--quiet', 'dependency:copy-dependencies', '-DoutputDirectory=.'];
      if (version) command.push(`-Dably.version=${version}`);
      const env = { MAVEN_OPTS: `${quickStart} ${process.env.MAVEN_OPTS ?? ''}` };
      await runTool(command, { cwd: folder, env, failure: `Could not fetch ${release}` });
    },
  });
}

/** Builds the driver on first use. It reaches the SDK by reflection, so one build serves every version. */
export async function buildDriver(
  version: string | undefined,
  progress: (message: string) => void,
): Promise<BuiltDriver> {
  const { program: java } = await jdkTool('java');
  const folder = await libraries(version, progress);
  const jars = (wanted: RegExp): string[] =>
    readdirSync(folder).flatMap((name) => (name.endsWith('.jar') && wanted.test(name) ? join(folder, name) : []));
  const shared = jars(/^(?!ably-java-|network-client-)/);
  const files = globSync('src/**/*.java', { cwd: source }).sort();
  const classes = await setUpOnce({
    name: 'ably-java',
    key: fingerprint(...files, ...files.map((file) => readFileSync(join(source, file)))),
    async build(draft) {
      const { program: javac } = await jdkTool('javac');
      progress('Building the ably-java driver.');
      const flags = ['--release', String(leastJdk), '-encoding', 'UTF-8', '-XDstringConcat=inline', '-d', draft];
      const command = [javac, `-J${quickStart}`, ...flags, '-cp', shared.join(delimiter), ...files];
      await runTool(command, { cwd: source, failure: 'Could not build the ably-java driver' });
    },
  });
  const release = { sdk: jars(/^ably-java-/), networkClients: jars(/^network-client-(core|okhttp)-/) };
  return { java, classPath: [classes, ...shared].join(delimiter), release };
}
