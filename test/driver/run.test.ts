import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { project, uts } from '../support/cli.js';
import { toyDriver } from './support.js';

const test = (name: string) => `
## RSC1 - ${name}

**Test ID**: \`rest/unit/RSC1/${name}-0\`

\`\`\`pseudo
client = Rest(options: "${name}")
ASSERT client IS NOT null
\`\`\`
`;

describe('uts run with a faulty driver', () => {
  it('loses only the test in which it crashes, hangs or prints rubbish', async () => {
    const names = ['crash', 'fine-a', 'rubbish', 'fine-b', 'hang', 'fine-c'];
    const cwd = project({
      'toy.json': JSON.stringify({ command: toyDriver, env: { TOY_FAULT: 'construct' } }),
      'specs/rest/unit/toy.md': `# Toy\n${names.map(test).join('')}`,
    });
    const { code } = await uts(['run', 'specs', '--adapter', 'toy.json', '--jobs', '1', '--timeout', '5000'], { cwd });
    const { sdk, tests } = JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8'));
    expect(sdk).to.include({ name: 'toy', version: '1.2.3' });
    expect(tests.map(({ status }) => status).join(' ')).to.equal('error pass error pass error pass');
    expect(tests[0].reason).to.include('exited with code 3').and.include('about to crash');
    expect(tests[2].reason).to.include('Hello from the SDK');
    expect(code).to.equal(1);
  });
});
