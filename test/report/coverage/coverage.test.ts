import { join } from 'node:path';
import { expect } from 'chai';
import { parseFeatures } from '../../../runner/spec/catalogue/parse-features.js';
import { project } from '../../support/cli.js';
import { cli, describeUpstream, specTest, upstream } from '../../spec/support.js';

const markdown = `## Widgets {#widgets}

### Spinning

- \`(W1)\` A widget spins, as in [\`W2\`](#W2):
  - \`(W1a)\` Takes an optional speed | <script>
    and a direction.
  - \`(W1b)\` This clause has been replaced by [\`W1a\`](#W1a) and [\`W3\`](#W3). It was valid until W9.
  - \`(W2)\` **(optional)** A widget hums.
    - \`(W2a)\` In tune.

Not part of a clause.

\`\`\`
- \`(W8)\` An example.
\`\`\`

## Gadgets

- \`(W3)\` A gadget must be removed when done.
- \`(W4)\` This clause has been deleted.
`;

const textile = `h2(#widgets). Widgets

h3. Spinning

* @(W1)@ A widget spins, as in "@W2@":#W2:
** @(W1a)@ Takes an optional speed | <script>
and a direction.
** @(W1b)@ This clause has been replaced by "@W1a@":#W1a and "@W3@":#W3. It was valid until W9.
** @(W2)@ **(optional)** A widget hums.
*** @(W2a)@ In tune.

Not part of a clause.

<pre>
* @(W8)@ An example.
</pre>

h2. Gadgets

* @(W3)@ A gadget must be removed when done.
* @(W4)@ This clause has been deleted.
`;

describe('the spec-point catalogue', () => {
  const points = parseFeatures(markdown, 'f.md');

  it('knows the hierarchy, optional clauses, and retired ones with their successors', () => {
    expect(points.map((each) => [each.id, each.parent, each.optional, each.retired, each.successors])).to.deep.equal([
      ['W1', undefined, false, false, []],
      ['W1a', 'W1', false, false, []],
      ['W1b', 'W1', false, true, ['W1a', 'W3']],
      ['W2', undefined, true, false, []],
      ['W2a', 'W2', true, false, []],
      ['W3', undefined, false, false, []],
      ['W4', undefined, false, true, []],
    ]);
  });

  it('keeps the text, line and area of a clause', () => {
    expect(points[0]).to.include({ text: 'A widget spins, as in `W2`:', line: 5, area: 'Widgets: Spinning' });
    expect([points[1].text, points[4].text]).to.deep.equal([
      'Takes an optional speed | <script> and a direction.',
      'In tune.',
    ]);
  });

  it('reads the same from Textile', () => {
    expect(parseFeatures(textile, 'f.textile').map((point) => ({ ...point, file: 'f.md' }))).to.deep.equal(points);
  });

  it('reads chat clauses that have lost their bullet', () => {
    const chat =
      '- `(CHA-M1)` One\\\n  `(CHA-M1a)` `[Testable]` This specification point has been removed. It was superseded by `CHA-M2`.';
    expect(parseFeatures(chat, 'c.md')[1]).to.deep.include({ id: 'CHA-M1a', parent: 'CHA-M1', successors: ['CHA-M2'] });
  });
});

describe('uts coverage', () => {
  const table = '| Spec | Requirement |\n|--|--|\n| W1b | x |\n| W2 | x |\n| W7 | x |\n';
  const spec = `Spec points: \`W3\`\n\n${specTest('rest/unit/W1a/a-0')}${table}`;
  const root = project({ 'specifications/features.md': markdown, 'uts/rest/a.md': spec, 'old.textile': textile });
  const coverage = async (...args) => (await cli(['coverage', 'uts', ...args], root)).stdout;

  it("maps points by Test ID and requirement table, never by the file's header", async () => {
    for (const features of [[], ['--features', 'old.textile']]) {
      const { points, unknown } = JSON.parse(await coverage('--format', 'json', ...features));
      expect(points.filter((point) => point.tests.length > 0).map((point) => point.id)).to.deep.equal([
        'W1a',
        'W1b',
        'W2',
      ]);
      expect(unknown).to.deep.equal([{ id: 'W7', tests: ['rest/unit/W1a/a-0'] }]);
    }
  });

  it('prints totals, and the retired and unknown points that tests name', async () => {
    expect(await coverage())
      .to.contain('features.md: 2 of 5 live points named by a test (40%), 2 retired')
      .and.contain('W1b  1 test  (retired; now W1a, W3)')
      .and.contain('W7  1 test  (not in the features specs)');
  });

  it('prints Markdown, and the completion table', async () => {
    expect(await coverage('--format', 'markdown'))
      .to.contain('| W1a | `rest/unit/W1a/a-0` |')
      .and.contain('| W2a (optional) | none |');
    expect((await coverage('--format', 'completion-status')).split('\n')).to.include.members([
      '| W1 | A widget spins, as in W2 (W1a–W1b) | Yes — `rest/a.md` |',
      '| W2 | (optional) A widget hums (W2a) | Partial — `rest/a.md` |',
      '| W3 | A gadget must be removed when done |  |',
      '| W4 | This clause has been deleted | N/A |',
    ]);
  });

  it('keeps text from the specs as text in tables', async () => {
    const folder = project({ 'f.md': '- `(W1)` a | <script>', 'a.md': specTest('x|<b>/W1/a-0') });
    for (const format of ['markdown', 'completion-status']) {
      const { stdout } = await cli(['coverage', 'a.md', '--features', 'f.md', '--format', format], folder);
      expect(stdout).to.contain('\\|').and.contain('&lt;').and.not.contain('<');
    }
  });

  it('says when there is no features spec, and refuses a file that is not one', async () => {
    const folder = project({ 'a.md': spec });
    const { stdout, stderr } = await cli(['coverage', '.', '--format', 'json'], folder);
    expect(stderr).to.contain('no features spec');
    expect(JSON.parse(stdout).points.map((point) => point.id)).to.deep.equal(['W1a', 'W1b', 'W2', 'W7']);
    const refused = await cli(['coverage', '.', '--features', 'a.md'], folder);
    expect(refused.code).to.equal(2);
    expect(refused.stderr).to.contain('a.md has no spec points');
  });
});

describeUpstream('coverage of the upstream specs', () => {
  const files = async (...args) =>
    JSON.parse((await cli(['coverage', upstream, '--format', 'json', ...args])).stdout).files;

  it('counts each features spec', async () => {
    expect(await files()).to.deep.equal([
      { file: 'features.md', live: 1552, tested: 654 },
      { file: 'objects-features.md', live: 865, tested: 500 },
      { file: 'chat-features.md', live: 381, tested: 0 },
    ]);
    expect((await files('--features', join(upstream, '../samples/features.textile')))[0].live).to.equal(1528);
  });
});
