import { execFile } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { chmod } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { readText } from '../../../runner/support/index.js';
import { cliArgs, project, uts } from '../../support/cli.js';
import { clientIs, failing, passing, resultsIn, runSpecs, spec, statusesOf } from '../../support/runs.js';

const baseline = ['--deviations', 'known.md'];
const updating = [...baseline, '--update-deviations'];
const check = 'fails at `ASSERT client.auth.clientId == "bob"`';
const known = `# Our deviations

<!-- uts-deviations: 2 -->

## Failing Tests

### Names are wrong — naïvely

- **Root cause:** It hears "ann".
- **Test impact:**
  - \`rest/unit/RSA7/bad-0\` ${check}
`;
const files = (bad = failing, deviations: string | Buffer = known) => ({
  'known.md': deviations,
  'specs/a.md': spec({ 'rest/unit/RSA7/good-0': passing, 'rest/unit/RSA7/bad-0': bad }),
});
const fingerprints = / <!-- test \S+ -->/g;
const fileIn = (cwd: string) => readFileSync(join(cwd, 'known.md'), 'utf8').replace(fingerprints, '');

describe('uts run --deviations', () => {
  const rows: [what: string, code: string, env: object, status: string, exitCode: number][] = [
    ['a listed failure', failing, {}, 'deviation', 0],
    ['a listed failure that has moved down', `\n\n${failing}`, {}, 'deviation', 0],
    ['a listed failure, with RUN_DEVIATIONS=1,', failing, { RUN_DEVIATIONS: '1' }, 'fail', 1],
    ['a failure at another check', clientIs('ann', 'cy'), {}, 'fail', 1],
    ['a failure at the second such check', `${clientIs('bob')}\n${failing}`, {}, 'fail', 1],
    ['a listed test that passes', passing, {}, 'fixed', 1],
  ];
  for (const [what, code, env, status, exitCode] of rows) {
    it(`calls ${what} ${status}`, async () => {
      const run = await runSpecs(files(code), baseline, env);
      expect(run.statuses).to.deep.equal({ 'good-0': 'pass', 'bad-0': status });
      expect(run.results.tests[1]!.reason).to.be.a('string');
      expect(run.code).to.equal(exitCode);
      expect(fileIn(run.cwd)).to.equal(known);
    });
  }

  it('lets `none` override the config file', async () => {
    const configured = { ...files(), 'uts.config.json': '{"deviations": "known.md"}' };
    expect((await runSpecs(configured)).code).to.equal(0);
    expect((await runSpecs(configured, ['--deviations', 'none'])).code).to.equal(1);
  });

  it('warns of a test that does not exist, and not of one that the run leaves out', async () => {
    const cwd = project({
      ...files(failing, `${known}  - \`rest/unit/RSA7/bda-0\` ${check}\n`),
      'specs/b.md': spec({ 'rest/unit/RSA8/other-0': passing }),
    });
    const { code, stdout } = await uts(['run', 'specs/b.md', ...baseline], { cwd });
    const warning = 'known.md:12: there is no test rest/unit/RSA7/bda-0. Did you mean rest/unit/RSA7/bad-0?';
    expect(resultsIn(cwd).warnings).to.deep.equal([warning]);
    expect(stdout).to.include(warning);
    expect(code).to.equal(0);
  });

  it('refuses a file of another kind, even to update it', async () => {
    const cwd = project(files(failing, '# Read me\n'));
    const { code, stderr } = await uts(['run', 'specs', ...updating], { cwd });
    expect(stderr).to.include('known.md is not a deviations file');
    expect(code).to.equal(2);
    expect(fileIn(cwd)).to.equal('# Read me\n');
  });
});

describe('uts run --update-deviations', () => {
  const another = { 'specs/b.md': spec({ 'rest/unit/RSA8/new-0': failing }) };

  it('creates the file, grouped by cause, with a command that reproduces each', async () => {
    const first = await runSpecs(
      {
        'specs/a.md': spec({
          'rest/unit/RSA7/one-0': failing,
          'rest/unit/RSA7/two-0': clientIs('ann', 'cy'),
          'rest/unit/RSC1/other-0': `${passing}\nASSERT client.channels.get("a").name == "b"`,
          'rest/unit/RSC2/unparsed-0': 'ASSERT ((',
        }),
      },
      updating,
    );
    expect(first.code).to.equal(0);
    const text = fileIn(first.cwd);
    const outline = text.match(/^## .*|^###|[a-z]+-0(?=` )/gm)!.join(' ');
    expect(outline).to.equal(
      '## UTS Spec Errors ### unparsed-0 ## Failing Tests ### one-0 two-0 ### other-0 ## Adapted Tests ## Mock Infrastructure Limitations',
    );

    const second = await runSpecs(first.cwd, updating);
    expect(fileIn(first.cwd)).to.equal(text);
    expect(second.statuses).to.deep.equal(first.statuses);

    const command = /`RUN_DEVIATIONS=1 uts (.*one-0.*)`/.exec(text)![1]!;
    await uts(command.split(' '), { cwd: first.cwd, env: { RUN_DEVIATIONS: '1' } });
    expect(statusesOf(resultsIn(first.cwd))).to.deep.equal({ 'one-0': 'fail' });
  });

  it('removes a fixed test, and keeps what people wrote about it', async () => {
    const run = await runSpecs(files(passing), updating);
    expect(run.code).to.equal(0);
    expect(fileIn(run.cwd)).to.equal(known.replace(/`rest.*/, 'No test is listed here any more.'));
    expect(run.stdout).to.include('"Names are wrong — naïvely" lists no test now');
  });

  it('leaves alone a test that did not run', async () => {
    expect(fileIn((await runSpecs(files(passing), [...updating, '--grep', 'good'])).cwd)).to.equal(known);
  });

  it('says of a test that lacked its fixture only that it needs one', async () => {
    const needy = `load_json("ably-common/test-resources/crypto-data-128.json")\n${failing}`;
    const run = await runSpecs({ ...files(needy), 'specs/b.md': spec({ 'rest/unit/RSA8/new-0': needy }) }, updating);
    expect(run.statuses).to.include({ 'bad-0': 'unsupported', 'new-0': 'unsupported' });
    expect(fileIn(run.cwd))
      .to.include(known)
      .and.match(/bad-0` needs fixtures\n.*new-0` needs fixtures/);
    expect(run.code).to.equal(0);
  });

  const forms: Record<string, (text: string) => Buffer> = {
    'CRLF and a BOM': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
    'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'big-endian UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'front matter, tabs, stars and trailing spaces': (text) =>
      Buffer.from(`---\ntitle: x\n---\n${text.replace('  - ', '\t* ').replaceAll('\n', '  \n')}`),
  };
  for (const [name, save] of Object.entries(forms)) {
    it(`reads a file with ${name}, and only adds to it`, async () => {
      const run = await runSpecs({ ...files(failing, save(known)), ...another }, updating);
      expect(run.stdout).to.include('1 test added, 0 removed');
      expect(run.statuses).to.include({ 'bad-0': 'deviation', 'new-0': 'deviation' });
      const [fingerprint] = readText(join(run.cwd, 'known.md')).match(fingerprints)!;
      const saved = save(known.replace(check, check + fingerprint));
      expect(readFileSync(join(run.cwd, 'known.md')).subarray(0, saved.length)).to.deep.equal(saved);
    });
  }

  it('writes through a symbolic link, and keeps the permissions', async () => {
    const cwd = project({ ...files(), ...another });
    renameSync(join(cwd, 'known.md'), join(cwd, 'real file.md'));
    await chmod(join(cwd, 'real file.md'), 0o640);
    symlinkSync('real file.md', join(cwd, 'known.md'));
    await runSpecs(cwd, updating);
    expect(lstatSync(join(cwd, 'known.md')).isSymbolicLink()).to.equal(true);
    expect(statSync(join(cwd, 'known.md')).mode & 0o777).to.equal(0o640);
    expect(fileIn(cwd)).to.include('new-0');
  });

  it('leaves the file as it was when the write fails part way, and still writes the results', async () => {
    const cwd = project({ ...files(), ...another });
    const long = `${known}\n${'Words that took long to write.\n'.repeat(100_000)}`;
    writeFileSync(join(cwd, 'known.md'), long);
    // No file may grow beyond 2,048 blocks, which is at most 2 MB.
    const limited = [
      '-c',
      'ulimit -f 2048; exec "$@"',
      'sh',
      process.execPath,
      ...cliArgs,
      'run',
      'specs',
      ...updating,
    ];
    const error = await promisify(execFile)('sh', limited, { cwd }).catch((error) => error);
    expect(error.stderr).to.match(/known\.md cannot be written \(EFBIG\), and was left as it was/);
    expect(error.code).to.equal(2);
    expect(fileIn(cwd) === long).to.equal(true);
    expect(readdirSync(cwd)).to.have.members(['known.md', 'specs', 'uts-results']);
    expect(statusesOf(resultsIn(cwd))).to.include({ 'bad-0': 'deviation', 'new-0': 'fail' });
  });
});
