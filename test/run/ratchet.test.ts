import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { packageRoot } from '../../runner/support/package.js';
import { project, uts } from '../support/cli.js';
import { clientIs, failing, passing, runSpecs, spec, start, until } from '../support/runs.js';

const known = ['--deviations', 'known.md'];
const update = [...known, '--update-deviations'];
const [good, bad] = ['rest/unit/RSA7/good-0', 'rest/unit/RSA7/bad-0'];
const save = (cwd: string, name: string, text: string) => writeFileSync(join(cwd, name), text);
const read = (cwd: string, name: string) => readFileSync(join(cwd, name), 'utf8');

/** An adapter that can do nothing. With `hang` in the project it never gets ready. */
const idleAdapter = `
import { existsSync, writeFileSync } from 'node:fs';
const no = () => ({ kind: 'unsupported', reason: 'not written yet' });
const session = { construct: no, get: no, set: no, call: no, watch() {}, deliver() {}, resolve() {}, step: () => true, advance: (ms) => ms, close() {} };
export default {
  name: 'idle',
  async prepare() {
    if (existsSync('hang')) await new Promise((resolve) => (writeFileSync('hanging', ''), setTimeout(resolve, 60000)));
    return { name: 'idle', version: '1', watch: [], settings: {} };
  },
  load: async () => ({ lacks: {}, open: () => session, close: async () => {} }),
};`;

describe('a run that has lost evidence', () => {
  it('fails when a pass or a deviation becomes a spec-error, until the file lists that', async () => {
    const tests = { [good]: passing, [bad]: failing, 'rest/unit/RSA7/other-0': clientIs('cy') };
    const { cwd, code } = await runSpecs({ 'specs/a.md': spec(tests) }, update);
    expect(code).to.equal(0);
    save(cwd, 'specs/a.md', spec({ ...tests, [good]: `${passing} ==`, [bad]: `${failing} ==` }));
    const garbled = await runSpecs(cwd, known);
    expect(garbled.code).to.equal(1);
    expect(garbled.results.tests.map(({ unlisted }) => unlisted)).to.deep.equal([true, true, undefined]);
    expect(read(cwd, 'uts-results/junit.xml')).to.include('failures="2"');
    expect((await runSpecs(cwd, update)).code).to.equal(0);
  });

  it('fails when a build drops LiveObjects', async () => {
    const objects = `client = Realtime(options: ClientOptions(key: "app.key:secret", autoConnect: false))
ASSERT client.channels.get("a").object IS NOT null`;
    const cwd = project({ 'specs/a.md': spec({ [good]: passing, 'objects/unit/RTL27/has-object-0': objects }) });
    const ably = join(packageRoot, 'node_modules/ably');
    for (const name of ['package.json', 'build/ably-node.js']) cpSync(join(ably, name), join(cwd, 'sdk', name));
    symlinkSync(join(packageRoot, 'node_modules'), join(cwd, 'sdk/node_modules'));
    expect(Object.values((await runSpecs(cwd, update)).statuses)).to.deep.equal(['pass', 'pass']);
    expect((await uts(['run', 'specs', '--sdk', 'sdk', ...known], { cwd })).code).to.be.oneOf([1, 2]);

    save(cwd, 'sdk/package.json', JSON.stringify({ name: 'ably', version: '2.28.0', main: 'build/ably-node.js' }));
    const dropped = await runSpecs(cwd, ['--sdk', 'sdk', ...known]);
    expect(dropped.code).to.equal(1);
    expect(dropped.results.tests[1]).to.include({ status: 'unsupported', unlisted: true });
  });

  it('fails when it decided nothing, unless the file lists every test', async () => {
    const flags = ['--adapter', './idle.mjs'];
    const { cwd, code, stdout } = await runSpecs(
      { 'specs/a.md': spec({ [good]: passing }), 'idle.mjs': idleAdapter },
      flags,
    );
    expect(code).to.equal(1);
    expect(stdout).to.include('decided nothing');
    expect((await runSpecs(cwd, [...flags, ...update])).code).to.equal(0);
  });

  it('fails when a test needs a submodule that is empty, whatever the file lists', async () => {
    const needy = `fixture = load_json("ably-common/test-resources/a.json")\n${passing}`;
    const { cwd, code } = await runSpecs({ 'specs/a.md': spec({ [good]: passing, [bad]: needy }) }, update);
    expect(code).to.equal(0);
    expect(read(cwd, 'known.md')).to.include('needs fixtures');
    mkdirSync(join(cwd, 'submodules/ably-common'), { recursive: true });
    const empty = await runSpecs(cwd, known);
    expect(empty.code).to.equal(1);
    expect(empty.stdout).to.include('git submodule update');
  });

  it('fails when the label of a Test ID is misspelt, with no deviations file', async () => {
    const misspelt = spec({ [bad]: passing }).replace('Test ID', 'Tset ID');
    const { code, results } = await runSpecs({ 'specs/a.md': spec({ [good]: passing }), 'specs/b.md': misspelt });
    expect(results.tests[1]).to.include({ id: bad, status: 'spec-error', unlisted: true });
    expect(code).to.equal(1);
  });

  it('does not start when a spec file holds a NUL, whatever its length', async () => {
    const text = `# A\0 heading\n\n${spec({ [bad]: failing })}`;
    const even = Buffer.byteLength(text) % 2 === 0 ? text : `${text}\n`;
    for (const broken of [even, `${even}\n`]) {
      const cwd = project({ 'specs/a.md': spec({ [good]: passing }), 'specs/b.md': broken });
      const { code, stderr } = await uts(['run', 'specs', '--jobs', '1'], { cwd });
      expect(code).to.equal(2);
      expect(stderr).to.match(/b\.md .*NUL/);
    }
  });

  it('keeps the meaning of a file in format 1, and migrates it', async () => {
    const tests = { [good]: passing, [bad]: failing, 'rest/unit/RSA7/garbled-0': 'ASSERT ==' };
    const listing = `- \`${bad}\` fails at \`ASSERT client.auth.clientId == "bob"\` (our note)`;
    const text = `# Ours\n\n<!-- uts-deviations: 1 -->\n\n## UTS Spec Errors\n\n### Not ours\n\n${listing}\n`;
    const old = await runSpecs({ 'specs/a.md': spec(tests), 'known.md': text }, known);
    expect(old.code).to.equal(0);
    expect(old.stdout).to.include('is in format 1');
    expect(old.results.tests[1]).to.deep.include({
      status: 'deviation',
      blockedBy: { cause: 'Not ours', specPoints: [] },
    });

    const migrated = await runSpecs(old.cwd, update);
    expect(migrated.code).to.equal(0);
    expect(migrated.results.warnings).to.deep.equal([]);
    expect(migrated.statuses['bad-0']).to.equal('spec-error');
    expect(read(old.cwd, 'known.md'))
      .to.include('uts-deviations: 2')
      .and.include(listing)
      .and.include('garbled-0` is a spec error');
  });

  it('gives the verdicts and the exit code that the first release gave, with the files that it wrote', async () => {
    const cwd = project();
    cpSync(join(packageRoot, 'fixtures/released-baseline'), cwd, { recursive: true });
    expect((await runSpecs(cwd, known)).code).to.equal(0);
    expect((await uts(['diff', 'results.json', 'uts-results'], { cwd })).stdout).to.include('No test changed');
  });

  it('follows tests that are renamed or swap numbers, and keeps what people wrote', async () => {
    const [zero, one] = ['rest/unit/RSA7/twin-0', 'rest/unit/RSA7/twin-1'];
    const { cwd } = await runSpecs(
      { 'specs/a.md': spec({ [zero]: failing, [one]: passing, [bad]: clientIs('cy', 'di') }) },
      update,
    );
    save(cwd, 'known.md', read(cwd, 'known.md').replace(/(?<=fails at .*"di"`)/, ' (beside it)'));
    save(cwd, 'specs/a.md', spec({ [zero]: passing, [one]: failing, 'rest/unit/RSA7a/worse-3': clientIs('cy', 'di') }));
    const moved = await runSpecs(cwd, known);
    expect(moved.statuses).to.deep.equal({ 'twin-0': 'pass', 'twin-1': 'deviation', 'worse-3': 'deviation' });
    expect(moved.stdout).to.include('2 listed tests changed ID');
    expect((await runSpecs(cwd, update)).stdout).to.include('0 tests added, 0 removed, 2 renamed');
    expect(read(cwd, 'known.md'))
      .to.match(/worse-3` fails at .*\(beside it\)/)
      .and.not.match(/twin-0|bad-0/);
  });

  it('has `uts diff` name another value, and fail on another check', async () => {
    const cwd = project({ 'specs/a.md': '' });
    const runs = { first: failing, value: clientIs('cy', 'bob'), check: clientIs('ann', 'di') };
    for (const [out, code] of Object.entries(runs)) {
      save(cwd, 'specs/a.md', spec({ [bad]: code }));
      await uts(['run', 'specs', '--out', out], { cwd });
    }
    const [value, check] = await Promise.all(['value', 'check'].map((out) => uts(['diff', 'first', out], { cwd })));
    expect([value!.code, check!.code]).to.deep.equal([0, 1]);
    expect(value!.stdout).to.include(`${bad}  fail, now with another value`);
    expect(check!.stdout).to.include(`${bad}  fail, now at another check`);
  });
});

describe("an earlier run's reports", () => {
  let cwd: string;
  const left = () => readdirSync(join(cwd, 'uts-results'), { recursive: true }).filter((name) => name !== 'badges');
  before(async () => {
    ({ cwd } = await runSpecs({ 'specs/a.md': spec({ [good]: passing }), 'idle.mjs': idleAdapter, hang: '' }));
    cpSync(join(cwd, 'uts-results'), join(cwd, 'green'), { recursive: true });
  });
  beforeEach(() => {
    rmSync(join(cwd, 'uts-results'), { recursive: true });
    cpSync(join(cwd, 'green'), join(cwd, 'uts-results'), { recursive: true });
  });

  for (const args of [['no-such-folder'], ['specs', '--jobs', 'many'], ['specs', '--no-such-flag']]) {
    it(`go with \`uts run ${args.join(' ')}\``, async () => {
      expect((await uts(['run', ...args], { cwd })).code).to.equal(2);
      expect(left()).to.deep.equal([]);
    });
  }

  it('go when the SDK is not one, and files that are not reports stay', async () => {
    const others = ['coverage.json', 'deviations.md', 'index.html', join('badges', 'build.svg')];
    for (const name of others) save(cwd, join('uts-results', name), 'mine');
    expect((await uts(['run', 'specs', '--sdk', 'specs'], { cwd })).code).to.equal(2);
    expect(left()).to.have.members([...others, 'results.json']);
    expect(JSON.parse(read(cwd, 'uts-results/results.json'))).to.deep.include({ complete: false, tests: [] });
  });

  it('go when the run is killed', async () => {
    const { child, exited } = start(['run', 'specs', '--adapter', './idle.mjs'], cwd);
    await until('the run has begun', () => existsSync(join(cwd, 'hanging')));
    child.kill('SIGKILL');
    await exited;
    expect(left()).to.deep.equal(['results.json']);
    expect(JSON.parse(read(cwd, 'uts-results/results.json')).complete).to.equal(false);
  });
});
