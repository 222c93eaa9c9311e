import { expect } from 'chai';
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { packageRoot } from '../../runner/support/package.js';
import { findChromium } from '../../scripts/chromium.mjs';
import { cliArgs, project } from '../support/cli.js';

const guide = readFileSync(join(packageRoot, 'docs/guides/application-authors.md'), 'utf8');
const examples = [...guide.matchAll(/^```js\n\/\/ (\S+)\n(.*?)^```/gms)].map(([, name, code]) => [name, code]);

describe("the application authors' guide", function () {
  this.timeout(180_000);
  let cwd;

  before(() => {
    expect(examples).to.have.length(guide.match(/^```js/gm).length);
    cwd = project({ ...Object.fromEntries(examples), 'package.json': '{"type": "module"}' });
    mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
    const link = (target, name) => symlinkSync(target, join(cwd, 'node_modules', name));
    for (const name of ['ably', 'vitest', 'playwright-core']) link(join(packageRoot, 'node_modules', name), name);
    link(packageRoot, 'uts');
    link(cliArgs[0], '.bin/uts');
  });

  for (const [file] of examples.filter(([name]) => /\.(spec|test)\.js$/.test(name))) {
    it(`has a ${file} that passes`, async function () {
      const CHROMIUM = findChromium();
      if (file.startsWith('page') && !CHROMIUM && !process.env.CI) this.skip();
      const [tool, ...args] = file.endsWith('.spec.js')
        ? ['mocha/bin/mocha.js', '--timeout=90000']
        : ['vitest/vitest.mjs', 'run', '--testTimeout=90000'];
      const PATH = [join(cwd, 'node_modules/.bin'), process.env.PATH].join(delimiter);
      const { stdout } = await promisify(execFile)(
        process.execPath,
        [join(packageRoot, 'node_modules', tool), ...args, file],
        {
          cwd,
          env: { ...process.env, PATH, CHROMIUM, NO_COLOR: '1' },
        },
      );
      expect(stdout).to.match(/\b1 pass(ing|ed)/);
    });
  }
});
