import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { parse } from 'yaml';
import { readDeviations } from '../../../../runner/results/index.js';
import { packageRoot } from '../../../../runner/support/index.js';
import { installed, sdkCopy } from '../../../adapters/ably-js/support.js';
import { project, uts } from '../../../support/cli.js';
import { failing, passing, resultsIn, spec, statusesOf } from '../../../support/runs.js';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const configIn = (cwd: string) => JSON.parse(read(cwd, 'uts.config.json'));
const stepsIn = (cwd: string) => parse(read(cwd, '.github/workflows/uts.yml')).jobs.uts.steps;
const triage = (adapter: string) => readDeviations(join(packageRoot, 'reports', adapter, 'deviations.md'));
const snapshot = (cwd: string) =>
  Object.fromEntries(globSync(['*', '.github/**'], { cwd, dot: true }).map((file) => [file, read(cwd, file)]));

function git(cwd: string, ...args: string[]) {
  const settings = ['user.name=t', 'user.email=t@example.com', 'commit.gpgsign=false'].flatMap((each) => ['-c', each]);
  return execFileSync('git', [...settings, ...args], { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();
}

function repository(tests: Record<string, string>) {
  const folder = project({ 'uts/rest/unit/a.md': spec(tests) });
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Specs']]) git(folder, ...args);
  return { folder, url: pathToFileURL(folder).href, commit: git(folder, 'rev-parse', 'HEAD') };
}

/** Git takes every https URL for a local folder, so that nothing leaves this machine. */
const env = {
  UTS_CACHE_DIR: project(),
  RUN_DEVIATIONS: '',
  VIRTUAL_ENV: '',
  GIT_CONFIG_COUNT: '1',
  GIT_CONFIG_KEY_0: `url.${pathToFileURL(project()).href}/.insteadOf`,
  GIT_CONFIG_VALUE_0: 'https://',
};

describe('uts init', function () {
  this.timeout(180_000);

  describe('in a checkout of ably-js', () => {
    const own = triage('ably-js').tests;
    const [kept, mended] = [...triage('ably-js-modular').tests].filter(
      ([id, [first]]) => id.startsWith('rest/unit/') && first!.listing.kind === 'spec-error' && own.has(id),
    );
    let cwd: string, specs: ReturnType<typeof repository>, output: string;

    before(async () => {
      const modular = 'build/modular/index.mjs';
      cwd = sdkCopy([], { exports: { './modular': `./${modular}` } }, { [modular]: installed(modular) });
      specs = repository({
        [kept![0]]: 'This is not pseudocode ?',
        [mended![0]]: passing,
        'rest/unit/RSA7/new-0': failing,
        'rest/unit/RSA7/good-0': passing,
      });
      const args = ['init', '--adapter', 'ably-js-modular', '--specs', specs.url];
      const { code, stdout, stderr } = await uts(args, { cwd: join(cwd, 'build'), env });
      output = stdout + stderr;
      expect(code, output).to.equal(0);
    });

    it('writes the config and the script at its root, with the specs pinned', () => {
      expect(configIn(cwd)).to.deep.equal({
        sources: [`${specs.url}#${specs.commit}`],
        adapter: 'ably-js-modular',
        sdk: '.',
        tier: ['unit'],
        deviations: 'uts-deviations.md',
      });
      expect(JSON.parse(read(cwd, 'package.json')).scripts.uts).to.equal('uts run');
      expect(stepsIn(cwd).map(({ uses }) => uses)).to.include('./.uts/node_modules/uts');
    });

    it('keeps the triage that holds, through uts-extends, and points out what it does not explain', () => {
      const { tests } = readDeviations(join(cwd, 'uts-deviations.md'));
      expect([...tests.keys()]).to.have.members([kept![0], 'rest/unit/RSA7/new-0']);
      expect(tests.get(kept![0])![0]!.entry).to.equal(kept![1][0]!.entry);
      expect(read(cwd, 'uts-deviations.md').match(/^### /gm)).to.have.length(2);
      expect(output).to.contain('does not explain 1 test, such as rest/unit/RSA7/new-0');
    });

    it('gives a green run with no stale listing, also once the repository of the specs is gone', async () => {
      rmSync(specs.folder, { recursive: true });
      expect((await uts(['run'], { cwd, env })).code).to.equal(0);
      expect(resultsIn(cwd).warnings!.join()).not.to.contain('uts-deviations.md');
      expect(statusesOf(resultsIn(cwd))).to.include({ 'good-0': 'pass', 'new-0': 'deviation' });
    });

    it('changes nothing the second time, and says which flag it did not apply', async () => {
      const before = snapshot(cwd);
      const { code, stdout, stderr } = await uts(['init', '--adapter', 'ably-js'], { cwd, env });
      expect([code, snapshot(cwd)]).to.deep.equal([0, before]);
      expect(stdout.match(/^Kept /gm)).to.have.length(4);
      expect(stderr).to.contain('--adapter was not applied');
    });
  });

  const checkouts = {
    'ably-python': [
      {
        'pyproject.toml': '',
        'ably/x.py': 'class AblyRest: pass\nclass AblyRealtime: pass\nclass ConnectionManager: pass\n',
      },
      'actions/setup-python',
    ],
    'ably-go': [{ 'go.mod': 'module github.com/ably/ably-go\n', 'ably/x.go': '' }, 'actions/setup-go'],
    'ably-java': [{ gradlew: '', 'lib/src/main/java/io/ably/lib/X.java': '' }, 'actions/setup-java'],
  } as const;
  for (const [adapter, [files, action]] of Object.entries(checkouts)) {
    it(`finds ${adapter}, and offline writes our triage as it is`, async () => {
      const { code, stderr, cwd } = await uts(['init'], { cwd: project(files), env });
      expect(code, stderr).to.equal(0);
      expect(stderr).to.contain('Cannot fetch').and.contain('has not been fitted');
      expect(configIn(cwd)).to.include({ adapter, sdk: '.' });
      expect(configIn(cwd).sources[0]).to.match(/ably\/specification\.git#[\da-f]{7,}$/);
      expect(stepsIn(cwd).map(({ uses = '' }) => uses.split('@')[0])).to.include(action);
      expect(existsSync(join(cwd, 'package.json'))).to.equal(false);
      const ours = join(packageRoot, 'reports', adapter, 'deviations.md');
      expect(readDeviations(join(cwd, 'uts-deviations.md')).tests.size).to.equal(
        readDeviations(ours, { mayBeMissing: true }).tests.size,
      );
    });
  }

  it('keeps a config and gives what it lacks as flags, in a package of a larger repository', async () => {
    const specs = repository({ 'rest/unit/RSA7/good-0': passing });
    git(specs.folder, 'remote', 'add', 'origin', 'https://example.invalid/specs.git');
    const manifest = '{"devDependencies":{"uts":"git+https://example.invalid/uts.git"}}';
    const root = project({
      'app/uts.config.json': '{"seed": 3}',
      'app/package.json': manifest,
      'app/package-lock.json': '',
    });
    mkdirSync(join(root, '.git'));
    const [cwd, folder] = [join(root, 'app'), `../../${basename(specs.folder)}`];
    const { code, stderr } = await uts(['init', '--adapter', 'ably-js', '--specs', folder], { cwd, env });
    expect(code, stderr).to.equal(0);
    expect(stderr).to.contain('the release pinned by uts');
    expect(read(cwd, 'uts.config.json')).to.equal('{"seed": 3}');
    expect(JSON.parse(read(cwd, 'package.json')).scripts.uts).to.equal(
      `uts run ${folder} --deviations uts-deviations.md`,
    );
    const [, , install, clone, action] = stepsIn(root);
    expect(install).to.deep.equal({ run: 'npm ci' });
    expect(clone.env).to.deep.equal({ URL: 'https://example.invalid/specs.git', COMMIT: specs.commit, FOLDER: folder });
    expect(action).to.deep.include({
      uses: './app/node_modules/uts',
      with: { sources: folder, deviations: 'uts-deviations.md', 'working-directory': 'app' },
    });
  });

  it("records nothing of a broken set-up as the SDK's", async () => {
    const exports = { '.': './build/ably-node.js', './liveobjects': './build/liveobjects.js' };
    const cwd = sdkCopy([], { exports }, { 'build/liveobjects.js': 'require("./not-built.js");' });
    const plugin = `client = Realtime(options: ClientOptions(key: "a.b:c", autoConnect: false))
ASSERT client.channels.get("a").object IS NOT null`;
    const tests = { 'objects/unit/RTO1/a-0': plugin, 'objects/unit/RTO1/b-0': plugin, 'rest/unit/RSA7/new-0': failing };
    const { code, stderr } = await uts(['init', '--specs', project({ 'objects/unit/a.md': spec(tests) })], {
      cwd,
      env,
    });
    expect(code, stderr).to.equal(1);
    expect(stderr).to.contain('2 tests ended in an error').and.contain('not-built.js');
    expect(readDeviations(join(cwd, 'uts-deviations.md')).tests.size).to.equal(0);
  });

  it('writes nothing for bad input', async () => {
    const cwd = project();
    const refusals = {
      'is not a checkout of an Ably SDK': [],
      'Did you mean ably-go?': ['--adapter', 'go'],
      'nowhere does not exist': ['--adapter', 'ably-js', '--specs', 'nowhere'],
      'Cannot fetch': ['--adapter', 'ably-js', '--specs', `${pathToFileURL(cwd).href}/absent`],
      'only once': ['--specs', 'a', '--specs', 'b'],
    };
    for (const [message, args] of Object.entries(refusals)) {
      const { code, stderr } = await uts(['init', ...args], { cwd, env });
      expect(stderr).to.contain(message);
      expect([code, readdirSync(cwd)]).to.deep.equal([2, []]);
    }
  });
});
