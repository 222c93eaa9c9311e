import { expect } from 'chai';
import { taggedIds } from '../../../runner/report/audit/tags.js';
import { project } from '../../support/cli.js';
import { cli, specTest } from '../../spec/support.js';

const id = (name) => `rest/unit/A1/${name}-0`;

describe('the tags of a hand-translated suite', () => {
  const a = id('a');
  const tags = [
    `// UTS: ${a}`,
    `# UTS:${a}.`,
    `/* UTS: \`${a}\` */`,
    `"""UTS: ${a}"""`,
    `<!-- UTS: ${a}-->`,
    ` * @UTS ${a}`,
  ];
  for (const line of [...tags, `@UTS("${a}")`, `@UTS(id = "${a}")`, `@UTS: ${a} (see x/y/z)`]) {
    it(`reads ${line}`, () => expect(taggedIds(line)).to.deep.equal([a]));
  }

  it('reads a list', () => expect(taggedIds(`// UTS: ${a}, ${id('b')}`)).to.deep.equal([a, id('b')]));

  it('ignores titles, spec paths and other words', () => {
    const lines = [
      '// UTS: REST/Realtime tests',
      '// UTS: uts/rest/unit/time.md',
      `// OUTPUTS: ${a}`,
      '// UTS: <id>',
      a,
    ];
    expect(lines.flatMap(taggedIds)).to.deep.equal([]);
  });
});

describe('uts audit', () => {
  const root = project({
    'uts/rest/a.md': ['once', 'twice', 'absent'].map((name) => specTest(id(name))).join(''),
    'uts/realtime/b.md': specTest('realtime/unit/B1/b-0'),
    'sdk/a.cs': Buffer.from(`\uFEFF\r\n// UTS: ${id('once')}\r\n// UTS: ${id('twice')}`, 'utf16le'),
    'sdk/deep/b.py': Buffer.from(
      `# é\n# UTS: ${id('twice')}\n# UTS: ${id('absnt')}\n# UTS: realtime/unit/B1/b-0`,
      'latin1',
    ),
    'sdk/README.md': `// UTS: ${id('absent')}`,
    'sdk/node_modules/x.js': `// UTS: ${id('absent')}`,
    'sdk/a.pyc': `\0\0\0 UTS: ${id('absent')}`,
  });
  const audit = (...args) => cli(['audit', 'uts/rest', '--derived', ...args], root);

  it('lists the missing, unknown and duplicated IDs', async () => {
    const { code, stdout } = await audit('sdk', '--format', 'json');
    const twice = [
      { file: 'a.cs', line: 3 },
      { file: 'deep/b.py', line: 2 },
    ];
    expect(code).to.equal(0);
    expect(JSON.parse(stdout)).to.deep.include({
      kind: 'audit',
      sdk: { name: 'sdk' },
      missing: [id('absent')],
      unknown: [{ id: id('absnt'), places: [{ file: 'deep/b.py', line: 3 }], suggestion: id('absent') }],
      duplicated: [{ id: id('twice'), places: twice }],
      outside: ['realtime/unit/B1/b-0'],
    });
  });

  it('prints them as text, and exits 1 with --strict', async () => {
    const { code, stdout } = await audit('sdk', '--strict');
    expect(code).to.equal(1);
    expect(stdout)
      .to.contain(`Duplicated\n  ${id('twice')}  a.cs:3, deep/b.py:2`)
      .and.contain('2 of 3 tests translated: 1 missing, 1 unknown, 1 duplicated.');
  });

  it('exits 2 when the folder does not exist', async () => {
    const { code, stderr } = await audit('nowhere');
    expect(code).to.equal(2);
    expect(stderr).to.contain('--derived nowhere is not a folder');
  });
});
