import { execFileSync } from 'node:child_process';
import {
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { project } from '../support/cli.js';
import { start } from '../support/runs.js';
import { cli, describeUpstream, fence, load, specTest, upstream, usageError } from './support.js';

const checkoutFiles = {
  'specifications/features.md': '- `(A1)` One',
  'submodules/ably-common/test-resources/x.json': '{}',
  'uts/README.md': specTest('example'),
  'uts/docs/guide.md': specTest('guide'),
  'uts/rest/helpers/outer.md': fence('outer'),
  'uts/rest/unit/helpers/inner.md': fence('inner'),
  'uts/rest/unit/my specs/é.md': `See \`uts/realtime/helpers/ws.md\`.\n\n${specTest('rest/unit/A1/a-0')}`,
  'uts/realtime/helpers/ws.md': fence('linked'),
  'uts/realtime/helpers/other.md': fence('other'),
  'uts/realtime/unit/b.md': specTest('realtime/unit/A1/b-0'),
};
const ids = ({ tests }) => tests.map((test) => test.id);

describe('sources on disk', () => {
  const root = realpathSync(project(checkoutFiles));

  it('finds the checkout from any path inside it', async () => {
    for (const source of ['uts/rest', 'uts/rest/unit/my specs/é.md']) {
      const { files, checkouts } = await load(project(), [join(root, source)]);
      expect(files.map((file) => [file.file, file.root])).to.deep.equal([['uts/rest/unit/my specs/é.md', root]]);
      expect(files[0].helpers.map((block) => block.text)).to.deep.equal(['outer', 'inner', 'linked']);
      expect(checkouts).to.deep.equal([
        {
          root,
          features: [join(root, 'specifications/features.md')],
          ablyCommon: join(root, 'submodules/ably-common'),
        },
      ]);
    }
  });

  it('leaves out guides, saying so, and reads overlapping sources once', async () => {
    const specs = await load(root, ['.', 'uts/rest']);
    expect(ids(specs)).to.deep.equal(['realtime/unit/A1/b-0', 'rest/unit/A1/a-0']);
    expect(specs.warnings).to.include('uts/docs/guide.md:3: guide is in a guide or helper, so it does not run.');
  });

  it('gives every folder of a checkout one revision, which follows its content', async () => {
    const { revision } = await load(root, ['uts/rest']);
    expect((await load(root, ['uts/realtime'])).revision).to.equal(revision);
    expect((await load(project(checkoutFiles))).revision).to.equal(revision);
    expect((await load(project({ ...checkoutFiles, 'uts/rest/c.md': 'new' }))).revision).not.to.equal(revision);
  });

  it('reads no helper outside the checkout, and survives a loop of links', async () => {
    const outer = project({ 'helpers/x.md': fence('outside'), 'inner/a.md': `../helpers/x.md\n\n${specTest('a')}` });
    symlinkSync(join(outer, 'inner'), join(outer, 'inner/loop'), 'junction');
    const { files } = await load(join(outer, 'inner'));
    expect(files.map((file) => [file.file, file.helpers])).to.deep.equal([['a.md', []]]);
  });

  it('lists tests as text and as JSON', async () => {
    expect((await cli(['list', 'uts/realtime'], root)).stdout).to.equal(
      'realtime/unit/A1/b-0  uts/realtime/unit/b.md:3\n',
    );
    const [test] = JSON.parse((await cli(['list', '--format', 'json'].concat(root))).stdout);
    expect(test).to.include({ id: 'realtime/unit/A1/b-0', file: 'uts/realtime/unit/b.md', line: 3, tier: 'unit' });
  });

  it('lists the bundled specs when given no source', async () => {
    const tests = JSON.parse((await cli(['list', '--format', 'json'])).stdout);
    expect(tests).not.to.have.length(0);
    expect(tests.filter((test) => !test.file.startsWith('specs/') || test.refusal)).to.deep.equal([]);
  });

  it('takes its sources from uts.config.json', async () => {
    const folder = project({
      'uts.config.json': '{"sources": ["a.md"]}',
      'a.md': specTest('a'),
      'b.md': specTest('b'),
    });
    expect((await cli(['list'], folder)).stdout).to.equal('a  a.md:3\n');
  });

  it('exits 2 for a missing path and for a folder with no tests', async () => {
    const [missing, empty] = [await cli(['list', 'nowhere']), await cli(['list', '.'])];
    expect([missing.code, empty.code]).to.deep.equal([2, 2]);
    expect(missing.stderr).to.contain('nowhere does not exist');
    expect(empty.stderr).to.contain('No tests in .');
  });
});

describe('a git URL as a source', () => {
  function repository(files, format = 'sha1') {
    const folder = project(files);
    const settings = ['user.name=t', 'user.email=t@example.com', 'commit.gpgsign=false', 'protocol.file.allow=always'];
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
    const git = (...args) =>
      execFileSync('git', [...settings.flatMap((each) => ['-c', each]), ...args], { cwd: folder, env, stdio: 'pipe' })
        .toString()
        .trim();
    const commit = (id) => {
      if (id) writeFileSync(join(folder, 'uts/rest/a.md'), specTest(id));
      git('add', '.');
      git('commit', '-m', 'change');
      return git('rev-parse', 'HEAD');
    };
    git('init', '-b', 'main', `--object-format=${format}`);
    return { folder, git, commit, url: pathToFileURL(folder).href };
  }
  const specRepository = () => repository({ 'uts/rest/a.md': '' });

  before(function () {
    try {
      execFileSync('git', ['--version']);
    } catch (error) {
      if (process.env.CI) throw error;
      console.log('    git is not installed: git sources are not tested');
      this.skip();
    }
  });

  it('reads a branch, a tag or a commit, and follows a branch that moves', async () => {
    const { git, commit, url } = specRepository();
    const first = commit('one');
    git('tag', '-a', 'v1', '-m', 'v1');
    expect(ids(await load(project(), [url]))).to.deep.equal(['one']);
    const second = commit('two');
    const refs = { '': second, '#main': second, '#v1': first, [`#${first}`]: first, [`#${first.slice(0, 8)}`]: first };
    for (const [ref, revision] of Object.entries(refs)) {
      const specs = await load(project(), [`git+${url}${ref}`]);
      expect([ids(specs), specs.revision]).to.deep.equal([[revision === first ? 'one' : 'two'], revision]);
    }
  });

  it('fetches the ably-common submodule', async () => {
    const common = repository({ 'test-resources/x.json': '{}' });
    common.commit();
    const { git, commit, url } = specRepository();
    git('submodule', 'add', common.url, 'submodules/ably-common');
    commit('one');
    const { checkouts } = await load(project(), [url]);
    expect(existsSync(join(checkouts[0].ablyCommon, 'test-resources/x.json'))).to.equal(true);
  });

  /** Specs with ably-common as a submodule, and a cache of their own. */
  function withSubmodule(format = 'sha1') {
    const common = repository({ 'test-resources/x.json': '{}' }, format);
    common.commit();
    const specs = repository({ 'uts/rest/a.md': '' }, format);
    specs.git('submodule', 'add', '--name', 'fixtures', `../${basename(common.folder)}`, 'submodules/ably-common');
    const env = { UTS_CACHE_DIR: project() };
    const fixtures = () => globSync('git/*/*/submodules/ably-common/test-resources/x.json', { cwd: env.UTS_CACHE_DIR });
    return { ...specs, head: specs.commit('one'), common, env, fixtures };
  }
  const listed = { code: 0, stdout: 'one  uts/rest/a.md:3\n', stderr: '' };

  it('reads a repository of SHA-256 objects, and needs it no more for an abbreviated commit', async () => {
    const { url, head, folder, env, fixtures } = withSubmodule('sha256');
    const short = `${url}#${head.slice(0, 8)}`;
    expect((await load(project(), [short])).revision)
      .to.equal(head)
      .and.have.length(64);
    expect((await load(project(), [url], env)).revision).to.equal(head);
    expect(fixtures()).to.have.length(1);
    rmSync(folder, { recursive: true });
    expect(await load(project(), [short])).to.deep.include({ revision: head, warnings: [] });
  });

  it('recovers from a run that was killed while it fetched the submodule', async () => {
    const { url, common, env, fixtures } = withSubmodule();
    const hooks = project();
    const hook = `#!/bin/sh\n[ -d test-resources ] || exit 0\nrm test-resources/x.json\nkill -9 $(cat "${hooks}/pid")\n`;
    writeFileSync(join(hooks, 'post-checkout'), hook, { mode: 0o755 });
    const config = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'core.hooksPath', GIT_CONFIG_VALUE_0: hooks };
    const { child, exited } = start(['list', url], project(), { ...env, ...config });
    writeFileSync(join(hooks, 'pid'), String(child.pid));
    await exited;
    expect([child.signalCode, fixtures()]).to.deep.equal(['SIGKILL', []]);

    renameSync(common.folder, `${common.folder}-away`);
    expect((await load(project(), [url], env)).warnings.join()).to.contain('in its ably-common submodule');
    renameSync(`${common.folder}-away`, common.folder);
    expect(await cli(['list', url], project(), env)).to.include(listed);
    expect(fixtures()).to.have.length(1);
  });

  it('mends a submodule that git left half fetched', async () => {
    const { url, env, fixtures } = withSubmodule();
    const { ablyCommon } = (await load(project(), [url], env)).checkouts[0];
    for (const name of ['.git', 'test-resources']) rmSync(join(ablyCommon, name), { recursive: true });
    writeFileSync(join(ablyCommon, '.git'), 'gitdir: ../../.git/modules/fixtures\n');
    expect((await load(project(), [url], env)).warnings).to.deep.equal([]);
    expect(fixtures()).to.have.length(1);
  });

  it('gives the submodule to every run that starts on one empty cache', async () => {
    const { url, env, fixtures } = withSubmodule();
    for (const run of await Promise.all([1, 2, 3, 4].map(() => cli(['list', url], project(), env)))) {
      expect(run).to.include(listed);
    }
    expect(fixtures()).to.have.length(1);
  });

  it('uses its earlier copy, with a warning, when the repository is out of reach', async () => {
    const { folder, commit, url } = specRepository();
    commit('one');
    await load(project(), [url]);
    rmSync(folder, { recursive: true });
    const { code, stdout, stderr } = await cli(['list', url]);
    expect([code, stdout]).to.deep.equal([0, 'one  uts/rest/a.md:3\n']);
    expect(stderr).to.contain('using the copy fetched earlier');
  });

  it('works for concurrent runs, and without a cache', async () => {
    const { commit, url } = specRepository();
    commit('one');
    const unusable = { UTS_CACHE_DIR: join(project({ file: '' }), 'file') };
    const runs = await Promise.all([{}, {}, unusable].map((env) => cli(['list', url], project(), env)));
    expect(runs.map((run) => run.stdout)).to.deep.equal(Array(3).fill('one  uts/rest/a.md:3\n'));
  });

  it('refuses an unknown ref or repository, and a ref that reads as an option', async () => {
    const { commit, url } = specRepository();
    commit('one');
    expect(await usageError(load(project(), [`${url}#nope`]))).to.contain('no branch, tag or commit "nope"');
    expect(await usageError(load(project(), [`${url}#abcdef12`]))).to.contain('no commit abcdef12');
    expect(await usageError(load(project(), [`${url}-gone`]))).to.contain('Cannot fetch');
    expect(await usageError(load(project(), [`${url}#--help`]))).to.contain('is not a git URL');
  });

  it('marks the revision of a checkout whose specs differ from its commit', async () => {
    const { folder, commit } = specRepository();
    const head = commit('one');
    expect((await load(folder)).revision).to.equal(head);
    writeFileSync(join(folder, 'uts/rest/a.md'), specTest('edited'));
    expect((await load(folder)).revision).to.match(new RegExp(`^${head}\\+\\w{12}$`));
  });
});

describe('the cache of read specs', () => {
  it('sees an edit that keeps the size of the file', async () => {
    const folder = project({ 'a.md': specTest('one') });
    await load(folder);
    writeFileSync(join(folder, 'a.md'), specTest('two'));
    expect(ids(await load(folder))).to.deep.equal(['two']);
  });

  it('ignores entries that are damaged, altered or swapped', async () => {
    const folder = project({ 'a.md': specTest('one'), 'b.md': specTest('two') });
    const env = { UTS_CACHE_DIR: project() };
    const { files } = await load(folder, ['.'], env);
    const entries = readdirSync(join(env.UTS_CACHE_DIR, 'read')).map((name) => join(env.UTS_CACHE_DIR, 'read', name));
    const sound = entries.map((path) => readFileSync(path, 'utf8'));
    expect(sound).to.have.length(2);
    for (const damage of [
      () => '',
      (i) => sound[i].slice(0, -9),
      (i) => sound[i].replace('true', 'null'),
      (i) => sound[1 - i],
    ]) {
      entries.forEach((path, index) => writeFileSync(path, damage(index)));
      expect((await load(folder, ['.'], env)).files).to.deep.equal(files);
    }
  });

  it('gives the same tests when it cannot be written, or is written by several runs at once', async () => {
    const folder = project(checkoutFiles);
    const shared = project();
    const caches = [shared, shared, shared, join(project({ file: '' }), 'file')];
    const runs = await Promise.all(caches.map((UTS_CACHE_DIR) => cli(['list', '.'], folder, { UTS_CACHE_DIR })));
    expect(new Set(runs.map((run) => run.stdout)).size).to.equal(1);
    expect(runs[0].stdout.trim().split('\n')).to.have.length(2);
  });

  it('spares a warm run the Markdown, YAML and schema libraries', async () => {
    const folder = project({
      'a.md': specTest('a'),
      'errata/e.yaml': 'version: 1\nerrata: []',
      'register.mjs': "import { register } from 'node:module'; register('./hook.mjs', import.meta.url);",
      'hook.mjs': `import { appendFileSync } from 'node:fs';
        export function load(url, context, next) { appendFileSync('loaded', url + '\\n'); return next(url, context); }`,
    });
    const env = { UTS_CACHE_DIR: project(), UTS_ERRATA_DIR: 'errata', NODE_OPTIONS: '--import ./register.mjs' };
    const libraries = async () => {
      writeFileSync(join(folder, 'loaded'), '');
      expect((await cli(['errata', 'a.md'], folder, env)).code).to.equal(0);
      const loaded = readFileSync(join(folder, 'loaded'), 'utf8');
      return ['remark-parse', 'yaml', 'zod'].filter((name) => loaded.includes(`/node_modules/${name}/`));
    };
    expect(await libraries()).to.have.length(3);
    expect(await libraries()).to.deep.equal([]);
  });
});

describeUpstream('the upstream specs', () => {
  it('has 1,446 tests in 145 files, none refused', async () => {
    const { tests } = await load(upstream);
    const count = (area, tier) => tests.filter((test) => test.id.startsWith(area) && test.tier === tier).length;
    const table = ['rest', 'realtime', 'objects'].map((area) =>
      ['unit', 'integration', 'proxy'].map((tier) => count(area, tier)),
    );
    expect(table).to.deep.equal([
      [487, 76, 8],
      [477, 43, 30],
      [308, 12, 5],
    ]);
    expect(new Set(tests.map((test) => test.file)).size).to.equal(145);
    expect(tests.filter((test) => test.refusal)).to.deep.equal([]);
  });

  it('places every pseudo block once, under the last Test ID above it', async () => {
    for (const { file, tests, shared, unnamed } of (await load(upstream)).files) {
      const lines = readFileSync(join(upstream, file), 'utf8').split('\n');
      const starts = lines.flatMap((line, index) => (line.startsWith('```pseudo') ? [index + 2] : []));
      const blocks = [...shared, ...[...tests, ...unnamed].flatMap((test) => test.blocks)];
      expect(
        blocks.map((block) => block.line),
        file,
      ).to.have.members(starts);
      for (const test of tests) {
        for (const block of test.blocks) expect(tests.findLast(({ line }) => line < block.line)).to.equal(test);
      }
      expect(
        shared.filter((block) => /^(Setup|Test Steps|Assertions)/.test(block.heading)),
        file,
      ).to.deep.equal([]);
    }
  });
});
