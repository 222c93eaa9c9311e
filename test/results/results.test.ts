import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect } from 'chai';
import { readResults } from '../../runner/results/read.js';
import { packageRoot } from '../../runner/support/package.js';
import { generatedSchemas } from '../../scripts/generated-schemas.js';
import { project } from '../support/cli.js';
import { failing, passing, runSpecs, spec } from '../support/runs.js';

const published = (name: string) => readFileSync(join(packageRoot, 'schemas', name), 'utf8');
const test = {
  id: 'a',
  file: 'a.md',
  line: 1,
  tier: 'unit',
  specPoints: [],
  status: 'pass',
  assertions: 1,
  errata: [],
};
const least = { schemaVersion: 1, sdk: { name: 'x', version: '1' }, complete: true, tests: [test] };
const read = (text: string) => readResults(join(project({ 'r.json': text }), 'r.json'));

describe('results.json', () => {
  for (const [name, text] of Object.entries(generatedSchemas)) {
    it(`has a current ${name}`, () => expect(published(name), 'run `npm run schemas`').to.equal(text));
  }

  it('is written as its published schema says, with all that describes the run', async () => {
    const { results } = await runSpecs({
      'specs/a.md': spec({ 'rest/unit/RSA7/good-0': passing, 'rest/unit/RSA7/bad-0': failing }),
    });
    const validate = new Ajv().compile(JSON.parse(published('results.schema.json')));
    expect(validate(results), JSON.stringify(validate.errors)).to.equal(true);
    expect(validate({ ...results, tests: [{ ...test, status: 'skipped' }] })).to.equal(false);
    expect(results).to.deep.include({
      sdk: { name: 'ably-js', version: '2.28.0', origin: { kind: 'pinned' } },
      complete: true,
      filters: { tiers: ['unit', 'integration', 'proxy'], grep: null, errata: true },
      shard: null,
      seed: 1,
      service: { kind: 'none' },
      planned: 2,
    });
    expect(results.spec!.revision).to.match(/^sha256:/);
    expect(results.tests[0]).to.deep.include({ file: 'specs/a.md', line: 5, specPoints: ['RSA7'], assertions: 1 });
    expect(results.tests[1]!.failure).to.include({ line: 18, expected: '"bob"', actual: '"ann"' });
  });

  it('is read with only the required fields, and with unknown ones', () => {
    const later = { ...least, added: 1, tests: [{ ...test, added: 2 }] };
    expect(read(JSON.stringify(least))).to.deep.equal(least);
    expect(read(`\uFEFF${JSON.stringify(later)}`)).to.deep.equal(later);
  });

  const malformed: [what: string, text: string, message: RegExp][] = [
    ['cut short', '{\n"schemaVersion": 1,', /r\.json is not valid JSON/],
    ['of another kind', '[]', /r\.json is not a results\.json/],
    ['null', 'null', /r\.json is not a results\.json/],
    ['from a later version', '{"schemaVersion": 2}', /r\.json has schemaVersion 2.*Upgrade/],
    [
      'wrong in one test',
      JSON.stringify({ ...least, tests: [{ ...test, status: 'ok' }] }),
      /r\.json.*tests\[0\]\.status/,
    ],
  ];
  for (const [what, text, message] of malformed) {
    it(`is refused by name when it is ${what}`, () => expect(() => read(text)).to.throw(message));
  }
});
