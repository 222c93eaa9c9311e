import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { packageRoot } from '../../../runner/support/package.js';
import { checkoutWith, features, hostile, hostileResults, results, verdict } from '../../report/samples.js';
import { project, uts } from '../../support/cli.js';
import { action, manifest } from './github.js';

const test = (name: string, check: string) => `## ${name}

**Test ID**: \`rest/unit/KET1/${name}-0\`

\`\`\`pseudo
client = Rest(options: ClientOptions(key: "app.key:secret"))
channel = client.channels.get("kitchen")
${check}
\`\`\`

`;
const spec = `# Kitchen\n\n${test('named', 'ASSERT channel.name == "kitchen"')}${test('misnamed', 'ASSERT channel.name == "x\\n::error::forged ##[error]forged"')}`;
const failingLine = String(spec.split('\n').findIndex((line) => line.includes('forged')) + 1);
const workspaceWith = (files: Record<string, string> = {}) =>
  project({
    'sdk/.keep': '',
    'my specs/specifications/features.md': features,
    'my specs/uts/rest/unit/kitchen.md': spec,
    ...files,
  });
const sources = 'my specs/uts';

describe('the action: run', () => {
  it('annotates the failing Markdown line, and gives a summary, counts and reports', async () => {
    const workspace = workspaceWith();
    const inputs = { sources: `../${sources}`, 'working-directory': 'sdk', tier: 'unit, proxy', jobs: '1' };
    const { code, log, commands, outputs, summary } = await action(inputs, workspace);
    expect(code, log).to.equal(1);
    expect(commands).to.have.length(1);
    expect(commands[0]).to.include({ name: 'error', file: 'my specs/uts/rest/unit/kitchen.md', line: failingLine });
    expect(commands[0]!.title).to.contain('fail: rest/unit/KET1/misnamed-0');
    expect(outputs).to.include({ total: '2', pass: '1', fail: '1', error: '0', complete: 'true', 'exit-code': '1' });
    expect(manifest.outputs).to.include.keys(Object.keys(outputs));
    expect(summary).to.contain('| `rest/unit/KET1/misnamed-0` | ably-js');
    expect(outputs.out).to.equal(join(realpathSync(workspace), 'sdk', 'uts-results'));
    expect(readdirSync(outputs.out!)).to.include.members(['results.json', 'index.html', 'junit.xml']);
  });

  it('gives no input to a shell', async () => {
    const workspace = workspaceWith();
    const out = `out $(mkdir made) \`mkdir made\`; 'a'`;
    const { code, log, outputs } = await action({ sources, grep: '/named|"; mkdir made; "', out }, workspace);
    expect([code, outputs.pass], log).to.deep.equal([0, '1']);
    expect(readdirSync(workspace)).to.have.members(['sdk', 'my specs', out]);
  });

  it('takes no source for an option, and never reports an earlier run as this one', async () => {
    const workspace = workspaceWith({
      'uts-results/results.json': JSON.stringify(results([verdict('KET1/a', 'pass')])),
    });
    const { code, commands, outputs } = await action({ sources: '--help', 'fail-job': 'false' }, workspace);
    expect([code, outputs]).to.deep.equal([2, { 'exit-code': '2' }]);
    expect(commands[0]!.message).to.match(/^--help does not exist/);
  });

  it('merges two real shards into the reports of one whole run', async () => {
    const workspace = workspaceWith();
    const common = { sources, 'fail-job': 'false' };
    await action({ ...common, out: 'whole' }, workspace);
    for (const index of [1, 2]) {
      const { code, commands } = await action({ ...common, shard: `${index}/2`, out: `shards/${index}` }, workspace);
      expect([code, commands.filter(({ name }) => name === 'warning')]).to.deep.equal([0, []]);
    }
    const { code, outputs } = await action({ command: 'report', results: 'shards', out: 'merged' }, workspace);
    expect([code, outputs.total, outputs.complete]).to.deep.equal([1, '2', 'true']);
    for (const name of ['coverage.md', 'coverage.json', 'deviations.md', 'badges/ably-js.svg']) {
      const [merged, whole] = ['merged', 'whole'].map((folder) => readFileSync(join(workspace, folder, name), 'utf8'));
      expect(merged, name).to.equal(whole);
    }
  });
});

describe('the action: a pull request to the specs', function () {
  this.timeout(180_000);
  const file = 'my specs/uts/rest/unit/kitchen.md';
  const named = 'ASSERT channel.name == "kitchen"';
  const base = {
    [file]: test('kept', named) + test('edited', named),
    'my specs/uts/rest/unit/hall.md': test('hall', named),
  };

  function repository(files: Record<string, string>): string {
    const cwd = workspaceWith(files);
    const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
    for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Base']])
      execFileSync('git', args, { cwd, stdio: 'ignore' });
    return cwd;
  }

  it('shows each new or changed test on every SDK, in a run and in a merge of its results', async () => {
    const workspace = repository(base);
    const wrapped = test('kept', 'ASSERT channel.name ==\n  "kitchen"');
    writeFileSync(join(workspace, file), test('added', named) + wrapped + test('edited', 'ASSERT channel.name == "x"'));
    const adapter = 'ably-js\nably-js-modular';
    const { code, log, outputs, summary } = await action(
      { sources, adapter, changed: 'HEAD', retry: '1', jobs: '1' },
      workspace,
    );
    expect([code, outputs.total, outputs.fail, outputs.flaky], log).to.deep.equal([1, '6', '2', '0']);
    const table = (text: string) => /### New and changed tests \(2\)\n\n(.*?)\n\n/s.exec(text)?.[1]?.split('\n');
    const [header, , added, edited] = table(summary)!;
    expect(header).to.match(/\| ably-js .*\| ably-js-modular /);
    expect(added).to.equal('| `rest/unit/KET1/added-0` | new | pass | pass |');
    expect(edited).to.match(/edited-0` \| changed \| \*\*fail\*\* .*kitchen.* \| \*\*fail\*\* /);
    const merged = await action({ command: 'report', results: 'uts-results', changed: 'HEAD', out: 'site' }, workspace);
    expect(table(merged.summary), merged.log).to.deep.equal(table(summary));
  });

  it('succeeds when no spec has changed, and refuses a ref that the clone lacks', async () => {
    const workspace = repository(base);
    const { code, log, outputs, summary } = await action({ sources, changed: 'HEAD' }, workspace);
    expect([code, outputs.total], log).to.deep.equal([0, '0']);
    expect(summary).to.contain('New and changed tests (0)');
    expect((await action({ sources, changed: 'HEAD^1', 'fail-job': 'false' }, workspace)).code).to.equal(2);
  });

  it("applies a team's own errata to the tests of the chosen clauses and patterns", async () => {
    const erratum = {
      name: 'kitchen',
      reason: 'The channel has another name.',
      clause: 'KET1',
      tests: 'rest/unit/KET1/wrong-0',
    };
    const workspace = workspaceWith({
      [file]:
        test('wrong', 'ASSERT channel.name == "x"') +
        test('right', named) +
        test('other', named) +
        test('right', named).replace('KET1', 'KET2'),
      'our errata/a.yaml': JSON.stringify({
        version: 1,
        errata: [{ ...erratum, edits: [{ find: '"x"', replace: '"kitchen"' }] }],
      }),
    });
    const { code, log, outputs } = await action(
      { sources, 'errata-dir': 'our errata', point: 'KET1', grep: 'wrong\nright' },
      workspace,
    );
    expect([code, outputs.total, outputs.pass], log).to.deep.equal([0, '2', '2']);
  });

  it('annotates only the faults that the lint baseline lacks', async () => {
    const old = test('old', 'ASSERT channel.colour == "red"');
    const cwd = workspaceWith({ [file]: old });
    await uts(['lint', sources, '--baseline', 'known.json', '--update-baseline'], { cwd });
    writeFileSync(join(cwd, file), test('new', 'ASSERT channel.size == 1') + old);
    const { code, commands, outputs, summary } = await action(
      { command: 'lint', sources, 'lint-baseline': 'known.json' },
      cwd,
    );
    expect([code, outputs['lint-errors'], commands.map(({ line }) => line)]).to.deep.equal([1, '1', ['8']]);
    expect(summary).to.contain('beyond the baseline');
  });
});

describe('the action: report', () => {
  const merge = (files: unknown[], inputs: Record<string, string> = {}) =>
    action({ command: 'report', results: '0.json', ...inputs }, checkoutWith(files).cwd);
  const green = results([verdict('KET1/a', 'pass'), verdict('KET1/b', 'unsupported')]);

  it('passes a whole run, unless strict objects', async () => {
    expect((await merge([green])).code).to.equal(0);
    expect((await merge([green], { strict: 'true' })).code).to.equal(1);
  });

  it('fails when a shard is missing', async () => {
    const { code, commands, outputs, summary } = await merge([{ ...green, shard: { index: 2, count: 2 } }]);
    expect([code, outputs.complete]).to.deep.equal([1, 'false']);
    expect(commands[0]!.message).to.contain('missing shard 1/2');
    expect(summary).to.contain('missing shard 1/2');
  });

  it('fails on a regression that the statuses alone would allow', async () => {
    const old = results([verdict('KET1/a', 'pass'), verdict('KET1/b', 'pass')]);
    const { code, commands, outputs, summary } = await merge([green, old], { 'compare-with': '1.json' });
    expect([code, outputs.regressions, outputs.fixes]).to.deep.equal([1, '1', '0']);
    expect(commands[0]).to.include({ file: 'uts/rest/unit/kitchen.md', line: '5' });
    expect(summary).to.contain('pass → unsupported');
  });

  it('keeps text as text in commands and in the summary', async () => {
    const { commands, summary, log } = await merge([hostileResults()]);
    expect(commands).to.have.length(1);
    expect(commands[0]).to.have.keys('name', 'title', 'message');
    expect(commands[0]!.message).to.contain(hostile.slice(0, hostile.indexOf('\n') + 1));
    expect(summary).to.contain('a\\|b');
    expect(summary).not.to.match(/<script|<img/);
    expect(log).not.to.contain('\u001b');
  });

  it('stays within the limits on annotations and on the summary', async () => {
    const many = Array.from({ length: 400 }, (_, index) =>
      verdict(`KET1/t-${index}`, 'fail', { reason: 'long '.repeat(900) }),
    );
    const { commands, summary } = await merge([results(many)]);
    expect(commands).to.have.length(50);
    expect(summary).to.contain('And 300 more.').and.have.length.below(100_000);
  });

  it('names a bad input or file', async () => {
    const refused = [
      [await merge([green], { command: 'deploy' }), 'The input command is "deploy"'],
      [await merge([green], { strict: 'yes' }), 'The input strict is "yes"'],
      [await merge([green], { results: '' }), 'needs the input results'],
      [await merge([{}]), '0.json is not a results.json'],
    ] as const;
    for (const [{ code, commands }, message] of refused) {
      expect(code).to.equal(2);
      expect(commands.at(-1)!.message).to.contain(message);
    }
  });
});

describe('the action: lint', () => {
  it('annotates each finding in the workspace', async () => {
    const workspace = workspaceWith({
      'my specs/uts/rest/unit/kitchen.md': `# Kitchen\n\n${test('broken', 'ASSERT == )')}`,
    });
    const { code, log, commands, outputs, summary } = await action({ command: 'lint', sources }, workspace);
    expect(code, log).to.equal(1);
    expect(commands[0]).to.include({ name: 'error', file: 'my specs/uts/rest/unit/kitchen.md', line: '10' });
    expect(Number(outputs['lint-errors'])).to.equal(commands.filter(({ name }) => name === 'error').length);
    expect(summary).to.contain('kitchen.md:10');
    expect(existsSync(join(workspace, 'uts-results'))).to.equal(false);
  });
});

describe('action.yml and the example workflows', () => {
  const folder = join(packageRoot, 'examples/workflows');

  it('pass on every input and output, and put no expression in a script', () => {
    for (const { run } of manifest.runs.steps) expect(run).not.to.contain('${{');
    const steps = JSON.stringify(manifest.runs.steps);
    for (const name of Object.keys(manifest.inputs)) expect(steps).to.contain(`\${{ inputs.${name} }}`);
    for (const [name, { value }] of Object.entries(manifest.outputs)) {
      expect(value).to.equal(`\${{ steps.uts.outputs.${name} }}`);
    }
  });

  it('name every adapter', () => {
    const adapters = readdirSync(join(packageRoot, 'adapters')).filter((name) => name.startsWith('ably-'));
    const named = JSON.stringify(manifest.inputs.adapter).match(/ably-[\w-]+/g);
    expect(named).to.include.members(adapters);
  });

  it('are documented in full', () => {
    const page = readFileSync(join(packageRoot, 'docs/reference/github-action.md'), 'utf8');
    for (const name of Object.keys({ ...manifest.inputs, ...manifest.outputs })) expect(page).to.contain(`\`${name}\``);
  });

  for (const name of readdirSync(folder)) {
    it(`${name} uses only inputs that exist`, () => {
      type Job = { steps: { uses?: string; with?: object }[] };
      const jobs: Job[] = Object.values(parse(readFileSync(join(folder, name), 'utf8')).jobs);
      const used = jobs.flatMap(({ steps }) => steps).filter(({ uses }) => uses === 'OWNER/uts@REF');
      expect(manifest.inputs).to.include.keys(used.flatMap((step) => Object.keys(step.with ?? {})));
    });
  }
});
