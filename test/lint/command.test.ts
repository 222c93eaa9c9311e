import { expect } from 'chai';
import type { Finding } from '../../runner/lint/types.js';
import { project, uts } from '../support/cli.js';

const client = 'client = Rest(options: ClientOptions(key: "app.key:secret"))';

function test(name: string, code: string, note = '', id = `rest/unit/RSC1/${name}-0`) {
  return `## ${name}\n\n**Test ID**: \`${id}\`\n\n\`\`\`pseudo\n${client}\n${code}\n\`\`\`\n\n${note}\n\n`;
}

const idle = (name: string, note?: string) => test(name, `AWAIT client.channels.get("${name}").history()`, note);
const uninstalled = test('uninstalled', 'mock = MockHttpClient()\nASSERT client.auth IS NOT null');

const lint = (files: Record<string, string>, ...args: string[]) => uts(['lint', ...args], { cwd: project(files) });

async function findings(files: Record<string, string>, ...args: string[]) {
  return JSON.parse((await lint(files, '--format=json', ...args)).stdout) as Finding[];
}

describe('uts lint', function () {
  this.timeout(180_000);

  it('prints each finding and how to fix it, and exits 1 on an error', async () => {
    const { code, stdout } = await lint({ 'a.md': idle('idle') }, 'a.md');
    expect(stdout).to.contain('a.md:3: error: The test makes no check. [no-check]\n');
    expect(stdout).to.contain('no-check (1): Add an ASSERT');
    expect(stdout).to.contain('1 error and 0 warnings in 1 test.');
    expect(code).to.equal(1);
  });

  it('exits 0 on warnings, and says what it could not check', async () => {
    const { code, stdout, stderr } = await lint({ 'a.md': uninstalled }, 'a.md', '--format', 'json');
    const [finding, ...others] = JSON.parse(stdout) as Finding[];
    expect(finding).to.include({ rule: 'mock-not-installed', severity: 'warning', file: 'a.md', line: 7, column: 8 });
    expect(finding).to.include({ testId: 'rest/unit/RSC1/uninstalled-0' });
    expect(others).to.deep.equal([]);
    expect(stderr).to.contain('spec points are not checked');
    expect(code).to.equal(0);
  });

  it('checks spec points against --features', async () => {
    const files = { 'a.md': test('sound', 'ASSERT client.auth IS NOT null'), 'f.md': '- `(RSC2)` Another clause.' };
    expect((await findings(files, 'a.md', '--features', 'f.md')).map(({ rule }) => rule)).to.eql([
      'unknown-spec-point',
    ]);
  });

  it('leaves out the rules that the flag and uts.config.json name', async () => {
    const config = JSON.stringify({ sources: ['a.md'], lint: { disable: ['no-check'] } });
    const files = { 'a.md': idle('idle') + uninstalled + test('typo', 'ASSERT clent'), 'uts.config.json': config };
    const found = await findings(files, '--disable', 'syntax,mock-not-installed');
    expect(found.map(({ rule }) => rule)).to.deep.equal(['unknown-name']);
  });

  it('obeys a comment for its own test, or above the tests for the file', async () => {
    const comment = '<!-- uts-lint-disable syntax, no-check -- it only has to return -->';
    const files = {
      'one.md': idle('before') + idle('excused', comment) + idle('after', `Write \`${comment}\` to excuse it.`),
      'all.md': `# All\n\n${comment}\n\n${idle('first')}${idle('second')}`,
    };
    const ids = (await findings(files, '.')).map(({ testId }) => testId);
    expect(ids).to.deep.equal(['rest/unit/RSC1/before-0', 'rest/unit/RSC1/after-0']);
  });

  it('lists the rules as JSON', async () => {
    const rules = JSON.parse((await lint({}, '--list-rules', '--format=json')).stdout) as { name: string }[];
    expect(rules.find(({ name }) => name === 'no-check')).to.include({ severity: 'error' });
  });

  it('follows a long chain of definitions', async () => {
    const chain = Array.from({ length: 5000 }, (_, index) => `d${index + 1} = d${index}`).join('\n');
    const spec = `# Chain\n\n\`\`\`pseudo\n${chain}\n\`\`\`\n\n${test('chain', 'ASSERT d5000.name == "a"')}`;
    expect((await findings({ 'a.md': spec }, 'a.md')).map(({ message }) => message)).to.eql(['d0 is not defined.']);
  });

  for (const [what, files, args, complaint] of [
    ['an unknown rule', {}, ['--disable', 'no-chek'], 'Did you mean no-check?'],
    ['a source with --list-rules', {}, ['--list-rules', '.'], 'takes no SOURCE'],
    ['a bad lint setting', { 'uts.config.json': '{"lint": {"off": []}}' }, [], '"lint" cannot be {"off":[]}'],
    ['sources with no test', { 'a.md': '# Notes' }, ['a.md'], 'No tests in a.md'],
  ] as const)
    it(`exits 2 on ${what}`, async () => {
      const { code, stderr } = await lint(files, ...args);
      expect(stderr).to.contain(complaint);
      expect(code).to.equal(2);
    });

  describe('and errata', () => {
    const rulesIn = async (spec: string, ...args: string[]) =>
      (await findings({ 'uts/rest/unit/a.md': spec }, 'uts/rest', ...args)).map(({ rule }) => rule);

    it('reads the text as written, unless given --with-errata', async () => {
      const reply =
        'install_mock(MockHttpClient(onRequest: (req) => req.respond_with(200, { "time": 1234567890000 })))';
      const spec = test('time', `${reply}\nASSERT AWAIT client.time() IS DateTime`);
      expect(await rulesIn(spec)).to.deep.equal(['time-reply']);
      expect(await rulesIn(spec, '--with-errata')).to.deep.equal([]);
    });

    it('reports an erratum whose test has changed', async () => {
      const spec = test('mended', 'ASSERT client.auth IS NOT null', '', 'rest/unit/RSP5/decode-cipher-channel-7');
      expect(await rulesIn(spec)).to.deep.equal(['stale-erratum']);
    });
  });

  describe("keeps a spec's text as text", () => {
    const id = '::error::100% \u001b[2J [a](b) {0} ##[error]';
    const name = process.platform === 'win32' ? 'a, b.md' : 'a, b\n::error::c.md';
    const files = { [`specs/${name}`]: test('odd', 'ASSERT "\\n::error::x" IS NOT empty', '', id) };
    const output = async (format: string) => (await lint(files, 'specs', '--format', format)).stdout;

    it('in text', async () => {
      const text = await output('text');
      expect(text).to.contain('is not a Test ID');
      expect(text)
        .to.not.match(/^\s*::|##\[/m)
        .and.not.contain('\u001b');
    });

    it('in workflow commands', async () => {
      const [command, ...rest] = (await output('github')).trimEnd().split('\n');
      expect(command).to.match(/^::error file=specs\/a%2C b[^:,]*\.md,line=3,title=malformed-test-id::/);
      expect(command).to.contain('100%25 \\x1b[2J').and.contain('%0AWrite AREA').and.not.contain('##[');
      expect(rest).to.deep.equal(['1 error and 0 warnings in 1 test.']);
    });

    it('in SARIF', async () => {
      const { version, runs } = JSON.parse(await output('sarif'));
      const [{ ruleId, ruleIndex, level, message, locations, partialFingerprints }] = runs[0].results;
      expect([version, ruleId, level]).to.deep.equal(['2.1.0', 'malformed-test-id', 'error']);
      expect(runs[0].tool.driver.rules[ruleIndex].id).to.equal(ruleId);
      expect(message.text).to.contain('\\[a\\](b) {{0}}').and.not.contain('\u001b');
      expect(locations[0].physicalLocation).to.deep.equal({
        artifactLocation: { uri: `specs/${encodeURIComponent(name)}` },
        region: { startLine: 3, startColumn: 1, endLine: 3, endColumn: `**Test ID**: \`${id}\``.length + 1 },
      });
      expect(partialFingerprints.primaryLocationLineHash).to.match(/^[\da-f]{16}:1$/);
      expect(runs[0].tool.driver.rules[ruleIndex].fullDescription.text).to.contain('standard form');
    });
  });
});
