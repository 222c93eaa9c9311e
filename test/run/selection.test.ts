import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { project, uts } from '../support/cli.js';
import { failing, passing, resultsIn, runSpecs, spec, statusesOf } from '../support/runs.js';

const files = {
  'specs/a.md': spec({ 'rest/unit/RTL4/one-0': passing, 'rest/unit/RTL4a/two-0': failing }),
  'specs/sub/b.md': spec({ 'rest/unit/RTL40/three-0': failing }),
};
const namesIn = (cwd: string, out?: string) => Object.keys(statusesOf(resultsIn(cwd, out)));

describe('choosing tests', () => {
  const listed = async (...args: string[]) =>
    (await uts(['list', ...args], { cwd: project(files) })).stdout.match(/\w+(?=-0 )/g);

  it('takes a test by any of its lines, from its heading to its last fence', async () => {
    expect(await listed('specs/a.md:11')).to.deep.equal(['one']);
    expect(await listed('specs/a.md:12', 'specs/sub')).to.deep.equal(['two', 'three']);
    expect(await listed('specs/a.md:3:7', 'specs/a.md:19')).to.deep.equal(['one', 'two']);
  });

  it('unites the values of one filter, and lets different filters narrow each other', async () => {
    expect(await listed('specs', '--point', 'RTL4')).to.deep.equal(['one', 'two']);
    const filters = ['--point', 'RTL4a', '--point', 'RTL40', '--grep', 'one', '--grep', 'three', '--grep', 'four'];
    const { stdout, stderr } = await uts(['list', 'specs', ...filters], { cwd: project(files) });
    expect(stdout.match(/\w+(?=-0 )/g)).to.deep.equal(['three']);
    expect(stderr).to.include('--grep four matches no Test ID');
  });

  it('reruns what failed with the options of that run, and owns up to failures that a narrow run left out', async () => {
    const { cwd } = await runSpecs(files, ['--seed', '9']);
    expect((await uts(['run', '--failed'], { cwd })).code).to.equal(1);
    expect([namesIn(cwd), resultsIn(cwd).seed]).to.deep.equal([['two-0', 'three-0'], 9]);

    expect((await uts(['run', 'specs/a.md:8'], { cwd })).code).to.equal(0);
    expect(readFileSync(join(cwd, 'uts-results/coverage.md'), 'utf8')).to.include('only tests at specs/a.md:8 ran');
    const { code, stdout } = await uts(['run', '--failed'], { cwd });
    expect([code, namesIn(cwd)]).to.deep.equal([0, []]);
    expect(stdout).to.include('left out 2 earlier failures: rest/unit/RTL4a/two-0, rest/unit/RTL40/three-0');

    writeFileSync(join(cwd, 'uts-results/results.json'), JSON.stringify({ ...resultsIn(cwd), complete: false }));
    expect(await uts(['run', '--failed'], { cwd })).to.include({ code: 2 });
  });

  it('runs the specs that differ from a ref, and those whose helpers do', async () => {
    const cwd = project({ ...files, 'specs/sub/helpers/h.md': '# Helpers\n' });
    const git = (...args: string[]) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], { cwd, stdio: 'pipe' });
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Specs']]) git(...args);
    const unchanged = await runSpecs(cwd, ['--changed', 'HEAD']);
    expect([unchanged.code, unchanged.results.complete, namesIn(cwd)]).to.deep.equal([0, true, []]);

    rmSync(join(cwd, 'specs/sub/helpers/h.md'));
    appendFileSync(join(cwd, 'specs/new.md'), spec({ 'rest/unit/RTL5/four-0': passing }));
    expect((await runSpecs(cwd, ['--changed', 'HEAD'])).statuses).to.have.all.keys('three-0', 'four-0');
    const unknown = await uts(['run', 'specs', '--changed', 'nowhere'], { cwd });
    expect(unknown.stderr).to.include('--changed nowhere: git finds no such commit');
    expect(unknown.code).to.equal(2);
  });

  it('passes an empty shard, whose results complete the run', async () => {
    const cwd = project(files);
    for (const index of [1, 2]) {
      const args = ['run', 'specs', '--grep', 'one', '--shard', `${index}/2`, '--out', `shards/${index}`];
      expect((await uts(args, { cwd })).code).to.equal(0);
    }
    const { stdout, stderr } = await uts(['report', 'shards', '--out', 'site'], { cwd });
    expect(stdout).to.include('1 test, 1 pass');
    expect(stderr).to.not.include('missing shard');
  });
});

describe('several adapters', () => {
  const adapters = ['--adapter', 'ably-js', '--adapter', 'ably-js-browser'];

  it('each have a folder and a baseline, and share a dashboard', async () => {
    const cwd = project(files);
    await uts(['run', 'specs', '--deviations', 'js.md', '--update-deviations', '--out', 'first'], { cwd });
    const { code, stdout } = await uts(['run', 'specs', ...adapters, '--deviations', 'ably-js=js.md'], { cwd });
    expect(code).to.equal(1);
    expect(statusesOf(resultsIn(cwd, 'uts-results/ably-js'))).to.include({ 'two-0': 'deviation' });
    expect(statusesOf(resultsIn(cwd, 'uts-results/ably-js-browser'))).to.include({ 'two-0': 'fail' });
    expect(readFileSync(join(cwd, 'uts-results/index.html'), 'utf8')).to.include('ably-js-browser');

    const command = /Rerun what failed: uts (.*)/.exec(stdout)![1]!;
    expect((await uts(command.split(' '), { cwd })).code).to.equal(1);
    expect(namesIn(cwd, 'uts-results/ably-js')).to.deep.equal([]);
    expect(namesIn(cwd, 'uts-results/ably-js-browser')).to.deep.equal(['two-0', 'three-0']);
  });

  it('exit 2, with no green report, when one of them cannot start', async () => {
    const cwd = project(files);
    const args = ['run', 'specs', '--grep', 'one', ...adapters, '--sdk', 'ably-js=specs'];
    expect((await uts(args, { cwd })).code).to.equal(2);
    expect(existsSync(join(cwd, 'uts-results/ably-js-browser/results.json'))).to.equal(true);
    expect(readFileSync(join(cwd, 'uts-results/junit.xml'), 'utf8')).to.include('<error');
  });
});
