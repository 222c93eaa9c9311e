import { readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { project, uts } from '../support/cli.js';

const resources = 'submodules/ably-common/test-resources';

function specReading(name) {
  return `## Reads ${name}

**Test ID**: \`rest/unit/RSL9/reads-${name}-0\`

\`\`\`pseudo
name = load_json("ably-common/test-resources/${name}.json")["name"]
ASSERT Rest(options: ClientOptions(key: "app.key:secret")).channels.get(name).name == "lent"
\`\`\`
`;
}

async function run(names, ...others) {
  const cwd = project({ 'own.md': names.map(specReading).join('\n') });
  const { stdout } = await uts(['run', 'own.md', ...others, '--jobs', '1'], { cwd });
  return { stdout, tests: JSON.parse(readFileSync(join(cwd, 'uts-results/results.json'), 'utf8')).tests };
}

describe("ably-common's fixtures", function () {
  this.timeout(120_000);

  it('come from any checkout among the sources, and from nowhere outside it', async () => {
    const checkout = project({
      'specifications/features.md': '# Features\n',
      [`${resources}/right.json`]: '{"name": "lent"}',
      [`${resources}/wrong.json`]: '{"name": "other"}',
    });
    const outside = project({ 'secret.json': '{"name": "lent"}' });
    symlinkSync(join(outside, 'secret.json'), join(checkout, resources, 'linked.json'));
    const lender = join(checkout, 'specifications');

    const { tests, stdout } = await run(['right', 'wrong', 'absent', 'linked'], lender);

    expect(tests.map(({ status }) => status)).to.deep.equal(['pass', 'fail', 'spec-error', 'spec-error']);
    expect(stdout).to.include(`uts run own.md ../${basename(checkout)}/specifications --grep RSL9/reads-wrong-0`);
  });

  it('make a test unsupported when no source has them', async () => {
    const { tests } = await run(['right']);

    expect(tests[0].status).to.equal('unsupported');
    expect(tests[0].reason).to.include('Add a checkout of ably/specification');
  });
});
