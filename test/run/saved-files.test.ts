import { join } from 'node:path';
import { expect } from 'chai';
import { project, uts } from '../support/cli.js';
import { clientIs, passing, resultsIn, runSpecs, spec, statusesOf } from '../support/runs.js';

describe('a run on files as people save them', () => {
  it('takes a spec, a config and a deviations file in many forms at once, from paths with spaces', async () => {
    const windows = (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', ' \t\r\n')}`, 'utf16le');
    const tests = spec({
      'rest/unit/RSA7/good-0': `IF true:\n\t${clientIs('Zoë ✓').replace('\n', '\n\t')}`,
      'rest/unit/RSA7/bad-0': clientIs('Zoë', 'Zoe'),
    });
    const config = { sources: ['spécs à moi'], deviations: 'écarts connus.md', out: 'mes résultats' };
    const known = `# Écarts\n\n## Failing Tests\n\n### Naïve\n\n~~~\n- \`rest/unit/RSA7/good-0\`\n~~~\n\n- **Tests**:\n\t- \`rest/unit/RSA7/bad-0\` fails at \`ASSERT client.auth.clientId == "Zoe"\`\n`;
    const cwd = join(
      project({
        'mon SDK é/spécs à moi/un test.md': windows(
          `---\ntitle: é\n---\n${tests.replaceAll('```', '~~~').replaceAll('ID**:', 'ID:**')}`,
        ),
        'mon SDK é/uts.config.json': windows(JSON.stringify(config, null, '\t')),
        'mon SDK é/écarts connus.md': windows(known),
      }),
      'mon SDK é',
    );
    const { code, stdout, stderr } = await uts(['run'], { cwd, env: { RUN_DEVIATIONS: '' } });
    expect(code, stdout + stderr).to.equal(0);
    expect(statusesOf(resultsIn(cwd, config.out))).to.deep.equal({ 'good-0': 'pass', 'bad-0': 'deviation' });
  });

  it('names the cause of each ambiguous form, and loses no test', async () => {
    const one = (name: string, code = passing) => spec({ [`rest/unit/RSA7/${name}-0`]: code });
    const { statuses, stdout } = await runSpecs({
      'specs/a.md': one('curly', passing.replaceAll('"ann"', '“ann”')),
      'specs/b.md': one('bare').replace('```pseudo', '```'),
      'specs/c.md': one('unclosed').replace(/```\n$/, '') + one('after'),
    });
    expect(statuses).to.deep.equal({
      'curly-0': 'spec-error',
      'bare-0': 'spec-error',
      'unclosed-0': 'spec-error',
      'after-0': 'pass',
    });
    expect(stdout).to.match(/clientId: “ann”\)\)\n +\| {71}\^ is a curly quote/);
    expect(stdout).to.include('no language').and.include('never closed');
  });
});
