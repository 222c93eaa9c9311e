import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { locateSdk } from '../../../adapters/ably-java/locate.js';
import { type BindingTable, readBindingTable } from '../../../adapters/driver/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { project } from '../../support/cli.js';

const classes = ['rest/AblyRest', 'realtime/AblyRealtime', 'types/MessageOperation'].map(
  (name) => `io/ably/lib/${name}.class`,
);
const jar = classes.join(' ');
const source = 'lib/src/main/java/io/ably/lib/A.java';
const pom = (version = '') =>
  `<dependency><artifactId>other</artifactId><version>9.9.9</version></dependency>
<dependency><groupId>io.ably</groupId><artifactId>ably-java</artifactId>${version && `<version>${version}</version>`}</dependency>`;

describe("finding a project's ably-java", () => {
  let table: BindingTable;
  before(async () => (table = await readBindingTable(join(packageRoot, 'adapters/ably-java/binding.yaml'))));

  function find(files: Record<string, string> | string, sdk?: string) {
    const root = typeof files === 'string' ? files : project(files);
    const said: string[] = [];
    const sdkPath = sdk === undefined ? undefined : join(root, sdk);
    const found = locateSdk({ sdkPath, cwd: join(root, 'app'), progress: (line) => said.push(line) }, table);
    return { ...found, places: found.places.map((place) => place.slice(root.length + 1)), said };
  }

  for (const [what, files] of Object.entries<Record<string, string>>({
    'a pom': { 'pom.xml': `<!-- ${pom('1.3.0')} -->${pom('1.10.2')}` },
    "a parent's property": { 'app/pom.xml': pom(), 'pom.xml': `<ably.v>1.10.2</ably.v>${pom('${ably.v}')}` },
    Groovy: { 'build.gradle': "// 'io.ably:ably-java:1.3.0'\nimplementation 'io.ably:ably-java:1.10.2'" },
    "Gradle's map form": { 'build.gradle': "api group: 'io.ably', name: 'ably-java', version: '1.10.2'" },
    "Gradle's properties": {
      'app/build.gradle.kts': 'api("io.ably:ably-java:$v")',
      'gradle.properties': 'xv=1.0.0\nv=1.10.2',
    },
    'a lock file': { 'build.gradle': "api 'io.ably:ably-java:1.+'", 'gradle.lockfile': 'io.ably:ably-java:1.10.2=x' },
    'a catalog': {
      'gradle/libs.versions.toml': 'ably = "1.10.2"\na = { module = "io.ably:ably-java", version.ref = "ably" }',
    },
  })) {
    it(`reads the version from ${what}`, () => {
      const { origin, version } = find(files);
      expect([origin.kind, version]).to.deep.equal(['dependency', '1.10.2']);
    });
  }

  it('takes the pinned release for a project that does not use the SDK', () => {
    expect(find({ 'pom.xml': '<artifactId>ably-java</artifactId>' }).origin).to.deep.equal({ kind: 'pinned' });
  });

  it('does not guess at a version', () => {
    for (const version of ['', '[1.4,)', '1.+', '${unset}']) {
      expect(() => find({ 'pom.xml': pom(version) })).to.throw(/Could not tell which version.*--sdk/);
    }
  });

  it('refuses an old version in one line, as a dependency or a jar', () => {
    const supported = /^.*Supported: ably-java 1\.5\.0 and later\.$/;
    expect(() => find({ 'pom.xml': pom('1.2.54') })).to.throw(supported);
    expect(() => find({ 'a.jar': classes.slice(0, 2).join() }, 'a.jar')).to.throw(supported);
    expect(() => find({ 'a.jar': 'other' }, 'a.jar')).to.throw('neither a jar of ably-java nor a built checkout');
  });

  it("gives a jar the network clients beside it, or else its own release's", () => {
    const name = 'ably-java-1.10.2.jar';
    expect(find({ [name]: jar }, name)).to.deep.include({ places: [name], version: '1.10.2' });
    const clients = { 'network-client-core-1.10.2.jar': '', 'network-client-okhttp-1.10.2.jar': '' };
    expect(find({ [name]: jar, ...clients }, name).places).to.deep.equal([name, ...Object.keys(clients)]);
  });

  it("takes a checkout's build, and says if that is missing or old", () => {
    const built = { [source]: '', 'java/build/libs/a.jar': jar, 'java/build/libs/a-sources.jar': '' };
    const root = project(built);
    expect(find(root)).to.deep.include({ places: ['java/build/libs/a.jar'], said: [] });
    utimesSync(join(root, 'java/build/libs/a.jar'), 1, 1);
    expect(find(root, '.').said.join()).to.include('newer than its build');
    expect(() => find({ ...built, 'network-client-core/a': '' })).to.throw(
      './gradlew :java:jar :network-client-core:jar',
    );
  });
});
