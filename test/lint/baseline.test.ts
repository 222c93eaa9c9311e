import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import type { Finding } from '../../runner/lint/types.js';
import { project, uts } from '../support/cli.js';

const client = 'client = Rest(options: ClientOptions(key: "app.key:secret"))';
const test = (name: string, code: string, number = 0) =>
  `## ${name}\n\n**Test ID**: \`rest/unit/RSC1/${name}-${number}\`\n\n\`\`\`pseudo\n${client}\n${code}\n\`\`\`\n\n`;

const typo = 'ASSERT client.colour == "red"';
const unclosed = 'ASSERT max(1, 2 3)';
const link = 'See [the notes](./notes.md).\n\n';
const before = {
  'a.md': `# A\n\n${link}${test('typo', typo)}${test('unclosed', unclosed)}`,
  'b.md': test('other', 'ASSERT clent'),
};

describe('the lint baseline', function () {
  this.timeout(180_000);
  const flags = ['--baseline', 'known.json'];
  let known: string;
  const lint = (files: Record<string, string>, ...args: string[]) =>
    uts(['lint', ...args], { cwd: project({ 'known.json': known, ...files }) });

  it('is written by --update-baseline, which succeeds', async () => {
    const { code, stdout, cwd } = await uts(['lint', '.', ...flags, '--update-baseline'], { cwd: project(before) });
    expect([code, stdout]).to.deep.equal([0, 'known.json now lists the 4 findings in 3 tests.\n']);
    known = readFileSync(join(cwd, 'known.json'), 'utf8');
  });

  it('holds when lines move and wrap, IDs are renumbered and files renamed', async () => {
    const wrapped = test('typo', 'ASSERT (\n  client\n    .colour == "red"\n)', 7);
    const files = {
      'moved/c.md': `# A\n\nMore.\n\n${link}${test('unclosed', `\n${unclosed}`, 3)}${wrapped}`,
      'b.md': before['b.md'],
    };
    const config = JSON.stringify({ lint: { baseline: 'known.json' } });
    const { code, stdout } = await lint({ ...files, 'uts.config.json': config }, '.');
    expect(stdout).to.equal('0 new errors and 0 new warnings in 3 tests. known.json accounts for 4 other findings.\n');
    expect(code).to.equal(0);
  });

  it('reports the same fault again in its test, in a copy of the test and in its file', async () => {
    const again = 'ASSERT client.auth.clientId == (client).colour';
    const spec = `# A\n\n${link}${link}${test('typo', `${again}\n${typo}`)}${test('copy', typo)}`;
    const { code, stdout } = await lint({ ...before, 'a.md': spec }, '.', ...flags, '--format=json');
    const found = (JSON.parse(stdout) as Finding[]).map(({ line, rule }) => [rule, spec.split('\n')[line - 1]]);
    expect(found).to.deep.equal([
      ['dead-link', link.trim()],
      ['unknown-member', again],
      ['unknown-member', typo],
    ]);
    expect(code).to.equal(1);
  });

  it('says what was mended, and an update keeps the files that it did not read', async () => {
    const { code, stdout, cwd } = await lint(
      { ...before, 'b.md': test('other', 'ASSERT client.auth IS NOT null') },
      'b.md',
      ...flags,
    );
    expect([code, stdout.includes('It lists 1 no longer found')]).to.deep.equal([0, true]);
    await uts(['lint', 'b.md', ...flags, '--update-baseline'], { cwd });
    const { findings } = JSON.parse(readFileSync(join(cwd, 'known.json'), 'utf8')) as { findings: Finding[] };
    expect(findings.map(({ file }) => file)).to.deep.equal(['a.md', 'a.md', 'a.md']);
  });

  it('exits 2 when it is missing, unnamed or something else, which it never overwrites', async () => {
    const cwd = project(before);
    writeFileSync(join(cwd, 'package.json'), '{}');
    for (const [args, complaint] of [
      [flags, 'with --update-baseline'],
      [['--update-baseline'], 'needs a file'],
      [['--baseline', 'package.json', '--update-baseline'], 'is not a baseline'],
    ] as const) {
      const { code, stderr } = await uts(['lint', '.', ...args], { cwd });
      expect(stderr).to.contain(complaint);
      expect(code).to.equal(2);
    }
    expect(readFileSync(join(cwd, 'package.json'), 'utf8')).to.equal('{}');
  });
});
