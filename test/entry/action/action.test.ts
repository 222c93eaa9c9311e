import { expect } from 'chai';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { packageRoot } from '../../../runner/support/package.js';
import { checkoutWith, features, hostile, hostileResults, results, verdict } from '../../report/samples.js';
import { project } from '../../support/cli.js';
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
