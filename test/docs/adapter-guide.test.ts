import { expect } from 'chai';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { pythonEnvironment } from '../../adapters/ably-python/environment.js';
import { packageRoot } from '../../runner/support/package.js';
import { upstream } from '../../scripts/upstream.js';
import { project, uts } from '../support/cli.js';

const guide = readFileSync(join(packageRoot, 'docs/guides/adapter-authors.md'), 'utf8');
const files = [...guide.matchAll(/^```(?:python|yaml|json)\n(?:# (\S+)\n)?(.*?)^```/gms)].map(
  ([, name = 'driver.json', code]) => [name, code],
);

/** The arguments of the guide's first command that starts like this. */
function command(start: string) {
  const line = guide.split('\n').find((each) => each.startsWith(`uts ${start}`));
  return [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word).slice(1);
}

describe("the adapter authors' guide", function () {
  this.timeout(300_000);
  let place;

  before(async function () {
    try {
      const PATH = [dirname(await pythonEnvironment([], () => {})), process.env.PATH].join(delimiter);
      place = { cwd: project(Object.fromEntries(files)), env: { PATH } };
    } catch (error) {
      if (process.env.CI || !/needs Python/.test(error.message)) throw error;
      this.skip();
    }
  });

  it('has a driver that passes the checks that it says', async () => {
    const { code, stdout } = await uts(command('adapter check'), place);
    expect(stdout).to.include('6 passed, 0 failed, 0 skipped');
    expect(code).to.equal(0);
  });

  it('has a driver that passes a first test', async function () {
    if (!existsSync(upstream)) this.skip();
    const args = command('run').map((arg) => arg.replace('../specification', upstream));
    const { code, stdout } = await uts([...args, '--jobs', '1'], place);
    expect(stdout).to.include('2 tests: 2 pass');
    expect(code).to.equal(0);
  });
});
