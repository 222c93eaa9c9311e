import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'chai';
import { packageRoot } from '../../../runner/support/package.js';
import { faultyAdapter, linesOf, pidsIn } from '../../run/workers/faulty-adapter.js';
import { cliArgs, project } from '../../support/cli.js';
import { clientIs, failing, isRunning, moduleUrl, passing, spec, until } from '../../support/runs.js';

const listed = (name: string) => `- \`rest/unit/RSA7/${name}\` fails at \`ASSERT client.auth.clientId == "bob"\`\n`;
const files = {
  'faulty.mjs': faultyAdapter,
  'known.md': `## Failing Tests\n\n${listed('known-0')}${listed('fixed-0')}`,
  'specs/a.md': spec({
    'rest/unit/RSA7/good-0': passing,
    'rest/unit/RSA7/bad-0': failing,
    'rest/unit/RSA7/known-0': failing,
    'rest/unit/RSA7/fixed-0': passing,
    'rest/unit/RSA7/crash-0': clientIs('kill'),
    'rest/unit/RSA7/unparsed-0': 'ASSERT ((',
    'rest/integration/RSA7/live-0': passing,
  }),
  'test/own.cjs': `it('own', () => require('node:assert').equal(typeof setTimeout(() => {}).unref, 'function'));`,
  'test/uts.mjs': `
    import { describeSpecs } from '${moduleUrl('runner/entry/mocha/index')}';
    await describeSpecs({ sources: ['specs'], deviations: 'known.md', adapter: './faulty.mjs' });`,
};

function mocha(args: string[], env = {}, config = {}) {
  const cwd = project({ ...files, 'uts.config.json': JSON.stringify(config) });
  const command = [...cliArgs.slice(0, -1), join(packageRoot, 'node_modules/mocha/bin/mocha.js'), ...args];
  const options = { cwd, env: { ...process.env, NO_COLOR: '1', RUN_DEVIATIONS: '', ...env } };
  return new Promise<{ stdout: string; cwd: string }>((resolve) => {
    execFile(process.execPath, command, options, (_, stdout) => resolve({ stdout, cwd }));
  });
}

const names = (tests: { title: string }[]) => tests.map(({ title }) => title.split('/').at(-1));

describe('the mocha entry point', () => {
  it("declares a test for each Test ID beside the project's own, and passes only what is `pass`", async () => {
    const { stdout, cwd } = await mocha(['--reporter', 'json']);
    const { passes, failures, pending } = JSON.parse(stdout);
    expect(names(passes)).to.have.members(['own', 'good-0', 'live-0']);
    expect(names(failures)).to.have.members(['bad-0', 'fixed-0', 'crash-0']);
    expect(names(pending)).to.have.members(['known-0', 'unparsed-0']);
    await until('the workers have gone', () => !pidsIn(cwd).some(isRunning));
  });

  it('takes the filters of uts.config.json', async () => {
    const { stdout } = await mocha(['--reporter', 'json'], {}, { grep: ['good', 'live'], point: 'RSA7', retry: 1 });
    expect(names(JSON.parse(stdout).tests)).to.have.members(['own', 'good-0', 'live-0']);
  });

  it("follows mocha's --grep and RUN_DEVIATIONS, and shows a diff and the Markdown line", async () => {
    const { stdout, cwd } = await mocha(['--grep', 'known-0'], { RUN_DEVIATIONS: '1' });
    expect(stdout).to.include('1 failing').and.include('AssertionError');
    expect(stdout).to.match(/-"ann"\n\s+\+"bob"/);
    expect(stdout).to.match(/at \S*specs\/a\.md:27:\d+/);
    expect(linesOf(cwd, 'seeds')).to.have.length(1);
  });
});
