import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { project, uts } from '../../support/cli.js';
import { toyDriver } from './support.js';

const test = (name: string, tier = 'unit', pause = '') => `
## RSC1 - ${name}

**Test ID**: \`rest/${tier}/RSC1/${name}-0\`

\`\`\`pseudo
Rest(options: "first")
${pause}
client = Rest(options: "${name}")
ASSERT client IS NOT null
\`\`\`
`;

describe('uts run with a faulty driver', () => {
  it('loses only the test in which it crashes, hangs or prints rubbish', async () => {
    const names = ['crash', 'fine-a', 'rubbish', 'fine-b', 'hang', 'fine-c'];
    const cwd = project({
      'toy.json': JSON.stringify({ command: toyDriver, env: { TOY_FAULT: 'construct' } }),
      'specs/rest/unit/toy.md': `# Toy\n${names.map((name) => test(name)).join('')}`,
    });
    const { code } = await uts(['run', 'specs', '--adapter', 'toy.json', '--jobs', '1', '--timeout', '5000'], { cwd });
    const { sdk, tests } = JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8'));
    expect(sdk).to.include({ name: 'toy', version: '1.2.3' });
    expect(tests.map(({ status }) => status).join(' ')).to.equal('error pass error pass error pass');
    expect(tests[0].reason).to.include('exited with code 3').and.include('about to crash');
    expect(tests[2].reason).to.include('Hello from the SDK');
    expect(code).to.equal(1);
  });

  for (const fault of ['crash', 'rubbish', 'hang']) {
    it(`loses only the test at fault when wall-clock tests share the process: ${fault}`, async () => {
      const tests = [
        test('fine-a', 'integration', 'WAIT 500ms'),
        test(fault, 'integration'),
        test('fine-b', 'integration', 'WAIT 500ms'),
      ];
      const cwd = project({
        'toy.json': JSON.stringify({ command: toyDriver, env: { TOY_FAULT: 'construct', TOY_CONCURRENT: '1' } }),
        'specs/rest/integration/toy.md': `# Toy\n${tests.join('')}`,
      });
      await uts(['run', 'specs', '--adapter', 'toy.json', '--jobs', '1', '--timeout', '5000'], { cwd });
      const results = JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8'));
      expect(results.tests.map(({ status }) => status).join(' ')).to.equal('pass error pass');
      expect(results.warnings.join()).to.include('ran again alone');
    });
  }
});
