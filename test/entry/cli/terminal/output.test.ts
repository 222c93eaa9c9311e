import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { formatFailure } from '../../../../runner/entry/cli/terminal/format-failure.js';
import { formatTrace } from '../../../../runner/entry/cli/terminal/format-trace.js';
import { noColours } from '../../../../runner/entry/cli/terminal/style.js';
import { cliArgs, project, uts } from '../../../support/cli.js';
import { clientIs, failing, passing, resultsIn, runSpecs, spec, start, statusesOf } from '../../../support/runs.js';

const asksTime = `mock_http = MockHttpClient(
  onConnectionAttempt: (conn) => conn.respond_with_success(),
  onRequest: (req) => req.respond_with(200, [1234567])
)
install_mock(mock_http)
client = Rest(options: ClientOptions(key: "app.key:secret", useBinaryProtocol: false))
time = AWAIT client.time()
ASSERT time IS NOT null`;

describe('the output of uts run', () => {
  it('is plain lines in a log: progress, each failure, a summary, and what failed', async () => {
    const { stdout } = await runSpecs({
      'specs/a.md': spec({ 'rest/unit/RSA7/good-0': passing, 'rest/unit/RSA7/bad-0': failing }),
    });
    expect(stdout.replace(/[\d.]+ s$/m, 'N s').replace(/^SDK .*\n/m, '')).to
      .equal(`Running 2 tests against ably-js 2.28.0
[2/2] specs/a.md: 1 pass, 1 fail

FAIL rest/unit/RSA7/bad-0
  specs/a.md:18

    17 | client = Rest(options: ClientOptions(key: "app.key:secret", clientId: "ann"))
  > 18 | ASSERT client.auth.clientId == "bob"
       |        ^^^^^^^^^^^^^^^^^^^^ is "ann"

  Rerun: uts run specs --grep RSA7/bad-0 --seed 1 --trace

Results      uts-results/results.json
Run          ably-js 2.28.0, seed 1, N s
As written   1 pass, 1 fail
With errata  none
Total        2 tests: 1 pass, 1 fail

1 test failed the run:
  rest/unit/RSA7/bad-0  client.auth.clientId is "ann"
Rerun what failed: uts run --failed
`);
  });

  it('counts tests with errata apart from those as written', async () => {
    const erratum = { name: 'a-name', reason: 'Wrong name.', clause: 'RSA7', tests: 'rest/unit/RSA7/bad-0' };
    const files = {
      'specs/a.md': spec({ 'rest/unit/RSA7/good-0': passing, 'rest/unit/RSA7/bad-0': failing }),
      'errata/a.yaml': JSON.stringify({
        version: 1,
        errata: [{ ...erratum, edits: [{ find: 'bob', replace: 'ann' }] }],
      }),
    };
    const env = { UTS_ERRATA_DIR: 'errata' };
    expect((await runSpecs(files, [], env)).stdout).to.include('As written   1 pass\nWith errata  1 pass\n');
    expect((await runSpecs(files, ['--no-errata'], env)).stdout).to.include('As written   1 pass, 1 fail\n');
  });

  it('shows the wire for a failure, and with --trace for a pass too, with its bodies', async () => {
    const files = {
      'specs/a.md': spec({ 'rest/unit/RSC16/good-0': asksTime, 'rest/unit/RSC16/bad-0': asksTime.replace('NOT ', '') }),
    };
    const brief = await runSpecs(files);
    expect(brief.stdout.match(/0ms {2}→ GET .*\/time/g)).to.have.length(1);
    expect(brief.results.tests[0]).to.not.have.property('trace');
    const whole = await runSpecs(files, ['--trace']);
    expect(whole.stdout).to.match(/PASS rest\/unit\/RSC16\/good-0[^]*→ GET [^]*1234567[^]*FAIL/);
  });

  it('gives a rerun command that a shell can run, and that selects one test', async () => {
    const ids = ['rest/unit/RSA7/same-1', 'rest/unit/RSA7/same-10', 'realtime/unit/RSA7/same-1'];
    const cwd = project({ "it's here/a.md": spec({ [ids[0]!]: failing, [ids[1]!]: passing, [ids[2]!]: passing }) });
    const { stdout } = await uts(['run', "it's here", '--seed', '7'], { cwd });
    const command = /Rerun: uts (.*)/.exec(stdout)![1];
    await promisify(execFile)('sh', ['-c', `"$@" ${command} || true`, 'sh', process.execPath, ...cliArgs], { cwd });
    expect(resultsIn(cwd).seed).to.equal(7);
    expect(resultsIn(cwd).tests.map(({ id }) => id)).to.deep.equal([ids[0]]);
  });

  it('spells out control characters, and starts no line with a workflow command', async () => {
    const { stdout } = await runSpecs({
      'specs/\x1b[2Ja.md': spec({ 'rest/unit/RSA7/bad-0': clientIs('a\x1b[2J\x07\u202e\\n::error::b', 'c') }),
      'specs/b.md': spec({ 'rest/unit/RSA7/thrown-0': `${passing}\nFAIL("first\\n::error::second\\n##[error]third")` }),
    });
    expect(stdout).to.include('\\x1b[2J').and.include('second');
    for (const character of '\x1b\x07\u202e') expect(stdout).to.not.include(character);
    expect(stdout).to.not.match(/^\s*::|##\[/m);
  });

  it('still writes its results when the reader leaves', async () => {
    const cwd = project({ 'specs/a.md': spec({ 'rest/unit/RSA7/good-0': passing }) });
    const { child, exited } = start(['run', 'specs'], cwd);
    child.stdout.destroy();
    expect(await exited).to.equal(0);
    expect(statusesOf(resultsIn(cwd))).to.deep.equal({ 'good-0': 'pass' });
  });

  it('redraws one line on a terminal', async function () {
    if (!/util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '')) {
      console.log("      Left out: live progress needs util-linux's `script` for a terminal.");
      this.skip();
    }
    const cwd = project({ 'specs/a.md': spec({ 'rest/unit/RSA7/good-0': passing }) });
    const command = [process.execPath, ...cliArgs, 'run', 'specs'].map((word) => `'${word}'`).join(' ');
    const env = { ...process.env, CI: '', NO_COLOR: '', TERM: 'xterm' };
    const { stdout } = await promisify(execFile)('script', ['-qec', command, '/dev/null'], { cwd, env });
    expect(stdout).to.include('\r\x1b[2K').and.include('░ 0/1').and.include('\x1b[32m1 pass').and.not.include('[1/1]');
  });
});

describe('the parts of a failure', () => {
  it('puts the carets under their subject after tabs and wide characters', () => {
    const text = '\tASSERT f("日本") == x';
    const failure = { message: 'is 2', file: 'a.md', line: 9, column: 20, endColumn: 21, excerpt: [{ line: 9, text }] };
    expect(formatFailure(failure, noColours)).to.deep.equal([
      '> 9 |   ASSERT f("日本") == x',
      `    | ${' '.repeat(22)}^ is 2`,
    ]);
  });

  it('lines up the wire exchange, and says how much of it is left out', () => {
    const pair = [
      { at: 0, direction: 'out', summary: 'ATTACH orders' },
      { at: 10, direction: 'in', summary: 'ATTACHED orders' },
    ] as const;
    expect(formatTrace([...pair], false, noColours)).to.deep.equal([
      ' 0ms  → ATTACH   orders',
      '10ms  ← ATTACHED orders',
    ]);
    expect(formatTrace(Array(10).fill(pair).flat(), false, noColours)[0]).to.equal('… 8 earlier, shown by --trace');
  });
});
