// Slow, and needs a registry, so `npm test` leaves it out. `.ci/run` runs it.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { builtInAdapters } from '../../runner/sdk/index.js';
import { packageRoot } from '../../runner/support/package.js';
import { project } from '../support/cli.js';
import { passing, resultsIn, spec } from '../support/runs.js';

const bundledBaseline = 'reports/ably-js/bundled-deviations.md';
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle)/.test(name)));
const sh = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 });

/** A new repository that holds this one's tracked files, and nothing installed or built. */
function freshClone() {
  const clone = project();
  for (const file of sh(packageRoot, 'git', 'ls-files', '-z').split('\0').filter(Boolean)) {
    if (existsSync(join(packageRoot, file))) cpSync(join(packageRoot, file), join(clone, file));
  }
  sh(clone, 'git', 'init', '--quiet');
  sh(clone, 'git', 'add', '--all');
  sh(clone, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '--quiet', '-m', 'Copy');
  return clone;
}

function expectBundledSpecsRan(cwd: string) {
  const { complete, tests } = resultsIn(cwd);
  expect(complete).to.equal(true);
  expect(tests.filter(({ status }) => status === 'pass').length).to.be.at.least(30);
  expect(tests.filter(({ status }) => status === 'error')).to.deep.equal([]);
  expect(existsSync(join(cwd, 'uts-results/index.html'))).to.equal(true);
}

/** `uts init`, which runs one test, with each built-in adapter. Then a few of the bundled tests. */
function expectEveryAdapterRuns(bin: string, installed: string) {
  const baselines = (cwd: string) => globSync('reports/*/*deviations.md', { cwd }).sort();
  expect(baselines(installed)).to.deep.equal(baselines(packageRoot));
  for (const adapter of builtInAdapters) {
    const cwd = project({ 'specs/a.md': spec({ 'rest/unit/RSA7/a-0': passing }) });
    expect(sh(cwd, bin, 'init', '--adapter', adapter, '--specs', 'specs'), adapter).to.contain('passes 1 of 1 test');
    expect(readFileSync(join(cwd, 'uts-deviations.md'), 'utf8')).to.contain(`triage of ${adapter} `);
  }
  const cwd = project();
  sh(cwd, bin, 'run', '--tier', 'unit', '--shard', '1/50', '--deviations', join(installed, bundledBaseline));
  expect(resultsIn(cwd).tests.map(({ status }) => status)).to.include('pass');
  expect(existsSync(join(cwd, 'uts-results/index.html'))).to.equal(true);
}

function expectWorkingInstall(what: string) {
  const cwd = project({ 'package.json': '{"private": true}' });
  sh(cwd, 'npm', 'install', '--no-audit', '--no-fund', what);
  expectEveryAdapterRuns(join(cwd, 'node_modules/.bin/uts'), join(cwd, 'node_modules/uts'));
  const script = `
    const [{ run }, { describeSpecs }] = [await import('uts'), await import('uts/mocha'), await import('uts/adapter')];
    const { existsSync } = await import('node:fs');
    await (await (await import('uts/sandbox')).startSandbox()).close();
    console.log(typeof run, typeof describeSpecs, existsSync(new URL(import.meta.resolve('uts/schemas/results.schema.json'))));`;
  expect(sh(cwd, process.execPath, '--input-type=module', '--eval', script)).to.equal('function function true\n');
}

describe('packaging', function () {
  this.timeout(15 * 60_000);

  it('`npm start` alone runs the bundled specs on a fresh clone', () => {
    const clone = freshClone();
    sh(clone, 'npm', 'start');
    expectBundledSpecsRan(clone);
    expect(sh(clone, 'git', 'status', '--porcelain')).to.equal('');
  });

  it('every adapter runs, installed from `npm pack`', () => {
    const clone = freshClone();
    sh(clone, 'npm', 'pack');
    expectWorkingInstall(
      join(
        clone,
        readdirSync(clone).find((name) => name.endsWith('.tgz'))!,
      ),
    );
  });

  it('every adapter runs, installed from a git URL', () => {
    expectWorkingInstall(`git+${pathToFileURL(freshClone()).href}`);
  });

  it('works when installed globally from a git URL', () => {
    const [prefix, url] = [project(), `git+${pathToFileURL(freshClone()).href}`];
    expect(() => sh(project(), 'npm', 'install', '--global', '--prefix', prefix, url)).to.throw('add --install-links');
    sh(project(), 'npm', 'install', '--global', '--install-links', '--prefix', prefix, '--no-audit', '--no-fund', url);
    const cwd = project({ 'specs/a.md': spec({ 'rest/unit/RSA7/a-0': passing }) });
    sh(cwd, join(prefix, 'bin/uts'), 'init', '--adapter', 'ably-js', '--specs', 'specs');
    sh(cwd, join(prefix, 'bin/uts'), 'run');
    expect(resultsIn(cwd).tests.map(({ status }) => status)).to.deep.equal(['pass']);
  });
});
