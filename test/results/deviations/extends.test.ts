import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { project, uts } from '../../support/cli.js';

const test = (name, check) =>
  `## RSC1 - ${name}\n\n**Test ID**: \`rest/unit/RSC1/${name}-0\`\n\n\`\`\`pseudo\n` +
  `client = Rest(options: ClientOptions(key: "a.b:c", clientId: "x"))\nASSERT client.auth.clientId == "${check}"\n\`\`\`\n`;
const listing = (name) => `- \`rest/unit/RSC1/${name}-0\` fails at \`ASSERT client.auth.clientId == "y"\`\n`;
const file = (marker, ...names) =>
  `# Deviations\n\n<!-- uts-deviations: 2 -->\n${marker}\n\n## Failing Tests\n\n${names.map(listing).join('')}`;

describe('a deviations file that extends another', () => {
  const run = (cwd, ...flags) => uts(['run', 'a.md', '--jobs', '1', '--deviations', 'build/own.md', ...flags], { cwd });
  const files = (marker) => ({
    'a.md': ['# Tests\n', test('shared', 'y'), test('own', 'y'), test('mended', 'x')].join('\n'),
    'base.md': file('', 'shared', 'mended'),
    'build/own.md': file(`<!-- uts-extends: ${marker} -->`),
  });

  it('is updated with only what differs, and leaves the other as it is', async () => {
    const given = files('../base.md');
    const cwd = project(given);
    const before = await run(cwd);
    expect(before.code).to.equal(1);
    expect(before.stdout).to.contain('../base.md:9 lists it');

    expect((await run(cwd, '--update-deviations')).code).to.equal(0);
    const own = readFileSync(join(cwd, 'build/own.md'), 'utf8');
    expect(own).to.contain('own-0` fails at').and.contain('mended-0` passes').and.not.contain('shared-0');
    expect(readFileSync(join(cwd, 'base.md'), 'utf8')).to.equal(given['base.md']);
    expect((await run(cwd, '--update-deviations')).stdout).to.contain('is up to date');
  });

  it('does not excuse a test that it says passes', async () => {
    const given = files('../base.md');
    given['build/own.md'] += '\n## Passing Here\n\n- `rest/unit/RSC1/shared-0` passes\n';
    expect((await run(project(given), '--grep', 'shared')).code).to.equal(1);
  });

  for (const [marker, problem] of [
    ['base.md', 'is not a file'],
    ['own.md', 'leads back to it'],
  ]) {
    it(`is refused when the other ${problem}`, async () => {
      const { code, stderr } = await run(project(files(marker)));
      expect([code, stderr.includes(problem)]).to.eql([2, true]);
    });
  }
});
