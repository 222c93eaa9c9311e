// Slow, and needs a registry, so `npm test` leaves it out. `.ci/run` runs it.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { packageRoot } from '../../runner/support/package.js';
import { project } from '../support/cli.js';
import { resultsIn } from '../support/runs.js';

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

function expectWorkingInstall(what: string) {
  const cwd = project({ 'package.json': '{"private": true}' });
  sh(cwd, 'npm', 'install', '--no-audit', '--no-fund', what);
  try {
    sh(cwd, 'npx', '--no-install', 'uts', 'run');
  } catch (error) {
    // Without a deviations file, the SDK's known failures count.
    if ((error as { status?: number }).status !== 1) throw error;
  }
  expectBundledSpecsRan(cwd);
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

  it('`npx uts run` works from `npm pack`', () => {
    const clone = freshClone();
    sh(clone, 'npm', 'pack');
    expectWorkingInstall(
      join(
        clone,
        readdirSync(clone).find((name) => name.endsWith('.tgz'))!,
      ),
    );
  });

  it('`npx uts run` works from a git URL', () => {
    expectWorkingInstall(`git+${pathToFileURL(freshClone()).href}`);
  });
});
