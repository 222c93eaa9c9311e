import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { project } from '../../support/cli.js';
import { packageRoot } from '../../../runner/support/package.js';
import { squeezed } from '../../../runner/spec/errata/layout.js';
import { errataToProve, readBreakages } from '../../../scripts/errata/breakages.js';
import { cli, describeUpstream, fence, idLine, load, specTest, upstream, usageError } from '../support.js';

const [a, b] = ['rest/unit/A1/a-0', 'rest/unit/A1/b-0'];

function errataFolder(...entries) {
  const errata = entries.map((entry, index) => ({ name: `e${index + 1}`, reason: 'Why.', clause: 'A1', ...entry }));
  return { UTS_ERRATA_DIR: project({ 'e.yaml': JSON.stringify({ version: 1, errata }) }) };
}

const checkout = (files) => project(typeof files === 'string' ? { 'uts/rest/a.md': files } : files);
const correct = (files, ...entries) => load(checkout(files), ['uts'], errataFolder(...entries));
const codeOf = (test) => test.blocks.map((block) => block.text).join('\n');
const staleOf = (specs) => specs.staleErrata.map((each) => each.message).join('\n');

describe('the edits of an erratum', () => {
  // The code starts on line 7.
  const cases = {
    'ignores white space': ['f( a,\n   b )\nz', { find: 'f(a, b)', replace: 'g()' }, 'g()\nz', [7, 9]],
    'matches whole words': ['max = ax + axe', { find: 'ax', replace: '$1' }, 'max = $1 + axe'],
    'picks the nth match': ['x x x', { find: 'x', match: 2, replace: 'y' }, 'x y x'],
    'picks the last match': ['x x x', { find: 'x', match: 'last', replace: 'y' }, 'x x y'],
    'edits all matches': ['x x\nx', { find: 'x', match: 'all', replace: 'x + x' }, 'x + x x + x\nx + x'],
    'expands groups': ['f(1)', { regex: 'f\\((\\d)\\)', replace: '[$1, $&, "$${v}"]' }, '[1, f(1), "${v}"]'],
    'inserts before': [
      'IF c:\n  f()',
      { find: 'f', before: 'IF d:\n  g()\n' },
      'IF c:\n  IF d:\n    g()\n  f()',
      [7, 8, 8, 8],
    ],
    'inserts after': [
      'f(\n  1\n)\nz',
      { find: 'f(', through: ')', after: 'g()' },
      'f(\n  1\n)\ng()\nz',
      [7, 8, 9, 9, 10],
    ],
    'replaces a span': [
      'x = {\n  1\n} + {}\nz',
      { find: 'x = {', through: '}', replace: 'x = 1' },
      'x = 1 + {}\nz',
      [7, 10],
    ],
    'ignores quotes, comments and trailing commas': [
      "f(\n  'a', # why\n  b,\n)",
      { find: 'f("a", b)', replace: 'g' },
      'g',
    ],
    'prefers code to a comment': ['# x\nx', { find: 'x', replace: 'y' }, '# x\ny'],
    'fills the holes of a pattern': [
      'f(g(1, 2), "a,b")',
      { pattern: 'f($a, $b)', replace: 'f($b, $a)' },
      'f("a,b", g(1, 2))',
    ],
    'takes several items with a star': ['f(1, 2) + 3', { pattern: 'f($all*)', replace: '[$all]' }, '[1, 2] + 3'],
    'ends a last hole with its statement': [
      'x = a\n  OR b\nz',
      { pattern: 'x = $value', replace: 'y' },
      'y\nz',
      [7, 9],
    ],
    'narrows a hole': ['f(a) + f(1)', { pattern: 'f($n)', where: { n: '\\d' }, replace: '$n' }, 'f(a) + 1'],
    'tries a regular expression on unwrapped code': ['f(\n  1,\n  2\n)', { regex: 'f\\(1, 2\\)', replace: 'g' }, 'g'],
    'inserts beside a whole statement': [
      'f(\n  g(),\n  2\n)',
      { find: 'g()', after: 'h()' },
      'f(\n  g(),\n  2\n)\nh()',
      [7, 8, 9, 10, 10],
    ],
    'gives a new item its own line in a list of lines': [
      'f(\n  a: 1\n)',
      { find: 'a: 1', replace: 'a: 1, b: 2' },
      'f(\n  a: 1,\n  b: 2\n)',
      [7, 8, 8, 9],
    ],
    'leaves the places that are right already': [
      'f(x) + g(f(x))',
      { find: 'f(x)', match: 'all', replace: 'g(f(x))' },
      'g(f(x)) + g(f(x))',
    ],
    'deletes a line': ['x\n  y\nz', { find: 'y', replace: '' }, 'x\nz', [7, 9]],
    'keeps the lines that it only moves': ['x\ny\nz', { regex: 'x\\ny', replace: 'w\n$&' }, 'w\nx\ny\nz', [7, 7, 8, 9]],
  };
  for (const [name, [before, edit, after, lineMap]] of Object.entries(cases)) {
    it(name, async () => {
      const [test] = (await correct(specTest(a, before), { tests: a, edits: [edit] })).tests;
      expect([codeOf(test), test.blocks[0].lineMap, test.errata]).to.deep.equal([after, lineMap, ['e1']]);
    });
  }

  it('applies completely or not at all, and says why not', async () => {
    const first = { find: 'x', replace: 'y' };
    const misfits = {
      '`gone` is not there': { edits: [first, { find: 'gone', replace: '' }] },
      '`z` occurs 2 times': { edits: [first, { find: 'z', replace: '' }] },
      '`z` has no match number 3': { edits: [first, { find: 'z', match: 3, replace: '' }] },
      '`w` is not there': { edits: [first], when: 'w' },
      '`z` is there': { edits: [first], unless: 'z' },
      'digest is now': { edits: [first], digest: 'd0' },
      'change nothing': { edits: [{ find: 'gone', replace: '', optional: true }] },
    };
    for (const [message, entry] of Object.entries(misfits)) {
      const specs = await correct(specTest(a, 'x z z'), { tests: a, ...entry });
      expect([codeOf(specs.tests[0]), specs.tests[0].errata]).to.deep.equal(['x z z', []]);
      expect(staleOf(specs)).to.contain(message);
    }
  });

  it('applies errata for named tests before patterns', async () => {
    const pattern = { tests: 'rest/**', edits: [{ find: 'x', replace: 'y' }] };
    const [test] = (await correct(specTest(a, 'x'), pattern, { tests: a, edits: [{ find: 'x', after: 'z' }] })).tests;
    expect([codeOf(test), test.errata]).to.deep.equal(['y\nz', ['e2', 'e1']]);
  });

  it('edits file-level code and helpers for the selected files alone', async () => {
    const file = (id) => `## Hooks\n${fence('hook')}${specTest(id)}`;
    const { files } = await correct(
      { 'uts/rest/a.md': file(a), 'uts/rest/b.md': file(b), 'uts/rest/helpers/h.md': fence('helper') },
      { files: '**/a.md', in: 'shared', edits: [{ find: 'hook', replace: '1' }] },
      { files: '**/a.md', in: 'helpers', edits: [{ find: 'helper', replace: '2' }] },
    );
    expect(files.map((each) => [each.shared[0].text, each.helpers[0].text, each.tests[0].errata])).to.deep.equal([
      ['1', '2', ['e1', 'e2']],
      ['hook', 'helper', []],
    ]);
  });
});

describe('the tests that an erratum selects', () => {
  const edits = [{ regex: 'ASSERT', replace: 'CHANGED', match: 'all' }];
  const changed = ({ tests }) => tests.filter((test) => test.errata.length > 0).map((test) => test.id);

  it('are those that it names, less its exceptions', async () => {
    const specs = specTest(a) + specTest(b) + specTest('rest/unit/A1/c-0', 'other');
    expect(changed(await correct(specs, { tests: b, edits }))).to.deep.equal([b]);
    expect(changed(await correct(specs, { files: 'uts/*/a.md', except: '**/b-*', edits }))).to.deep.equal([a]);
    const byGlob = await correct(specs, { tests: 'rest/unit/**', edits });
    expect([changed(byGlob), byGlob.staleErrata]).to.deep.equal([[a, b], []]);
  });

  it("are never the bundled specs, nor by glob a user's own", async () => {
    const everything = errataFolder({ tests: '**', files: '**', edits });
    expect(changed(await load(project({ 'mine/a.md': specTest(a) }), ['mine'], everything))).to.deep.equal([]);
    const bundled = (await load(packageRoot, [])).tests.map((test) => test.id);
    expect(changed(await load(packageRoot, [], errataFolder({ tests: [...bundled, '**'], edits })))).to.deep.equal([]);
  });

  it('are missed only when the whole tree was read', async () => {
    const folder = checkout(specTest(a));
    const env = errataFolder({ tests: [a, b], edits }, { tests: 'objects/**', edits });
    expect(staleOf(await load(folder, ['uts'], env))).to.equal(
      `Erratum e1 names ${b}, which does not exist.\nErratum e2 changes no test.`,
    );
    expect(staleOf(await load(folder, ['uts/rest'], env))).to.equal('');
  });
});

describe('an erratum that meets its own result', () => {
  const cases = {
    'a replacement': ['x = 2', [{ find: 'x = 1', replace: 'x = 2' }]],
    'a replacement that holds what it finds': ['g(f(1))', [{ regex: 'f\\(\\d\\)', replace: 'g($&)' }]],
    'new lines, wrapped another way': ['f()\n# Why\ng(\n  1,\n)', [{ find: 'f()', after: 'g(1)' }]],
    'a moved statement': [
      'b()\na()',
      [
        { find: 'b()', replace: '' },
        { find: 'a()', before: 'b()' },
      ],
    ],
    'one match of several': ['f(1)\nf(1, 2)', [{ find: 'f(1', match: 2, replace: 'f(1, 2' }]],
  };
  for (const [name, [code, edits]] of Object.entries(cases)) {
    it(`leaves ${name} alone`, async () => {
      const specs = await correct(specTest(a, code), { tests: a, edits });
      expect([codeOf(specs.tests[0]), specs.tests[0].errata, staleOf(specs), specs.adoptedErrata]).to.deep.equal([
        code,
        [],
        '',
        ['e1'],
      ]);
    });
  }

  it('knows it after a later erratum has edited it', async () => {
    const errata = ['a', 'b'].map((name) => ({ tests: a, edits: [{ find: '.path', replace: `.path.${name}()` }] }));
    const [once] = (await correct(specTest(a, 'x.path'), ...errata)).tests;
    expect(codeOf((await correct(specTest(a, codeOf(once)), ...errata)).tests[0])).to.equal('x.path.b().a()');
  });

  it('does not take the same lines elsewhere for it', async () => {
    const [test] = (
      await correct(specTest(a, 'f()\ng()\nASSERT x'), { tests: a, edits: [{ find: 'f()', after: 'ASSERT x' }] })
    ).tests;
    expect(codeOf(test)).to.equal('f()\nASSERT x\ng()\nASSERT x');
  });
});

describe('errata for helpers', () => {
  const helpers = fence(
    'function inner():\n  RETURN 1\n\nfunction outer():\n  RETURN inner()\n\nfunction other():\n  RETURN 3',
  );
  const files = {
    'uts/rest/a.md': specTest(a, 'outer()') + specTest(b, 'other() # inner'),
    'uts/rest/helpers/h.md': helpers,
  };

  it('are recorded on the tests that reach what they edit', async () => {
    const { tests } = await correct(files, { files: 'uts/**', in: 'helpers', edits: [{ find: '1', replace: '2' }] });
    expect(tests.map(({ errata }) => errata)).to.deep.equal([['e1'], []]);
  });

  it('supply those that the specs use and do not define', async () => {
    const helper = 'function other():\n  RETURN 4\n\nfunction twice(x):\n  RETURN 2 * x';
    const specs = await correct(
      { ...files, 'uts/rest/b.md': specTest('c', 'twice(1)') + specTest('d') },
      { files: '**/b.md', helper },
    );
    expect(specs.files[1].shared.map(({ text }) => text)).to.deep.equal(['function twice(x):\n  RETURN 2 * x']);
    expect(specs.tests.map(({ errata }) => errata)).to.deep.equal([[], [], ['e1'], []]);
  });
});

describe('errata for a whole test', () => {
  const prose = (words) => `## Prose\n\n${idLine(b)}\n${words}\n\n`;

  it('marks a spec error', async () => {
    const [test] = (await correct(specTest(a), { tests: a, when: 'true', specError: true })).tests;
    expect(test.refusal).to.deep.equal({ reason: 'Why. (A1)', line: 3 });
  });

  it('supplies pseudocode until the words change', async () => {
    const [{ digest }] = (await correct(prose('It must work.'))).tests;
    const entry = { tests: b, digest, pseudocode: 'x = 1\nASSERT x\n' };
    const [reflowed] = (await correct(prose('It must\nwork.'), entry)).tests;
    expect([codeOf(reflowed), reflowed.blocks[0].lineMap]).to.deep.equal(['x = 1\nASSERT x', [3, 3]]);
    expect((await correct(prose('It must not work.'), entry)).tests[0].blocks).to.deep.equal([]);
  });

  describe('that points at another file', () => {
    const target = `## Hooks\n${fence('hook')}${specTest(a, 'Rest(typo)')}${specTest('other', 'nothing')}`;
    const follow = async (pointer, ...others) => {
      const runs = [{ file: 'uts/rest/a.md', edits: [{ find: 'Rest', replace: 'Realtime' }], ...pointer }];
      const folder = project({ 'uts/rest/a.md': target, 'uts/realtime/b.md': prose('See there.') });
      const specs = await load(folder, ['uts/realtime'], errataFolder({ tests: b, runs }, ...others));
      return { ...specs.tests[0], stale: staleOf(specs) };
    };

    it("runs that file's tests, with their own errata", async () => {
      const { parts, errata } = await follow(
        { except: 'other' },
        { tests: a, edits: [{ find: 'typo', replace: 'ok' }] },
      );
      expect(parts.map((part) => [part.name, codeOf(part), part.blocks[0].file, part.shared[0].text])).to.deep.equal([
        [a, 'Realtime(ok)', 'uts/rest/a.md', 'hook'],
      ]);
      expect(errata).to.deep.equal(['e1', 'e2']);
    });

    it('is stale when a substitution, a test or the file is missing', async () => {
      const misfits = {
        'in other, `Rest`': {},
        'has no test gone': { tests: [a, 'gone'] },
        'does not exist': { file: 'x.md' },
      };
      for (const [message, pointer] of Object.entries(misfits)) {
        const { parts, stale } = await follow(pointer);
        expect(parts).to.equal(undefined);
        expect(stale).to.contain(message);
      }
    });

    it('is a spec error when one of those tests is', async () => {
      const { refusal } = await follow({ tests: a }, { tests: a, when: 'typo', specError: true });
      expect(refusal.reason).to.equal(`It runs ${a}: Why. (A1)`);
    });
  });
});

describe('an invalid errata file', () => {
  const edits = [{ find: 'x', replace: 'y' }];
  const entries = {
    'reason is missing': { tests: a, edits, reason: undefined },
    'needs tests or files': { edits },
    'Unrecognized key: "test"': { test: a, edits },
    'needs exactly one of edits, specError': { tests: a },
    'edits #1: needs exactly one of replace': { tests: a, edits: [{ find: 'x' }] },
    'edits #1 regex: Invalid regular expression': { tests: a, edits: [{ regex: '(', replace: '' }] },
    'its pattern has no $b': { tests: a, edits: [{ pattern: 'f($a)', replace: '$b' }] },
    'must start with a token': { tests: a, edits: [{ pattern: '$a + 1', replace: '' }] },
    'must hold only definitions': { tests: a, helper: 'ASSERT true' },
    'needs a digest or "when"': { tests: a, specError: true },
    'select by files alone': { tests: a, in: 'helpers', edits },
    'inside the checkout': { tests: a, runs: [{ file: 'uts/../../x.md' }] },
  };
  for (const [message, entry] of Object.entries(entries)) {
    it(`is refused: ${message}`, async () => {
      expect(await usageError(correct(specTest(a), entry)))
        .to.contain('e.yaml:1: erratum "e1": ')
        .and.contain(message);
    });
  }

  it('is refused for a repeated name, another version or broken YAML', async () => {
    const twice = { name: 'same', tests: a, edits };
    expect(await usageError(correct(specTest(a), twice, twice))).to.contain('already uses that name');
    for (const [text, message] of [
      ['version: 2\nerrata: []', 'version: must be 1'],
      ['version: 1\nversion: 1', 'e.yaml:2: '],
    ]) {
      const { code, stderr } = await cli(['errata', 'uts'], checkout(specTest(a)), {
        UTS_ERRATA_DIR: project({ 'e.yaml': text }),
      });
      expect(code).to.equal(2);
      expect(stderr).to.contain(message);
    }
  });
});

/** Applies the printed patch, and checks that the specs then read as they did with errata. */
async function expectPatchToCorrect(folder, env) {
  const view = ({ files }) =>
    files.map(({ shared, tests }) => ({
      shared: shared.map((block) => squeezed(block.text)).sort(),
      tests: tests.map((test) => [
        squeezed(codeOf(test)),
        test.tables.map((table) => table.rows.map((row) => row.cells)),
      ]),
    }));
  // A patched helper serves every file, also those that its erratum did not select.
  const helpers = ({ files }) => [...new Set(files.flatMap((file) => file.helpers.map((block) => block.text)))];
  const written = helpers(await load(folder, ['uts']));
  const corrected = await load(folder, ['uts'], env);
  const { stdout } = await cli(['errata', 'uts', '--patch'], folder, env);
  writeFileSync(join(folder, 'errata.diff'), stdout);
  if (stdout) execFileSync('git', ['apply', 'errata.diff'], { cwd: folder, stdio: 'pipe' });
  const patched = await load(folder, ['uts']);
  expect(view(patched)).to.deep.equal(view(corrected));
  expect(helpers(patched)).to.include.members(helpers(corrected).filter((text) => !written.includes(text)));
  return stdout;
}

function needsGit() {
  try {
    execFileSync('git', ['--version']);
  } catch (error) {
    if (process.env.CI) throw error;
    console.log('    git is not installed: the patch is not applied');
    this.skip();
  }
}

describe('uts errata', () => {
  it('prints each erratum with its tests, and the stale ones', async () => {
    const env = errataFolder(
      { tests: 'rest/**', edits: [{ find: 'true', replace: '1' }] },
      { tests: a, when: 'gone', specError: true },
    );
    const { code, stdout } = await cli(['errata', 'uts', '--tests'], checkout(specTest(a) + specTest(b)), env);
    expect(code).to.equal(0);
    expect(stdout.split('\n')).to.deep.equal([
      'e1: edits 2 tests',
      '  Why. (A1)',
      `    ${a}`,
      `    ${b}`,
      '',
      `STALE uts/rest/a.md:3: Erratum e2 does not apply to ${a}: \`gone\` is not there.`,
      '',
      'Errata: 1 of 2 apply, 1 stale. They change 2 of 2 tests.',
      '',
    ]);
  });

  it("patches one erratum at a time, in the file's own style", async () => {
    const table = '| In  | Out     |\n|-----|---------|\n| one | old     |\n\n';
    const folder = checkout(`${specTest(a, 'IF x:\n    f()\ng(half(2))')}${table}`.replaceAll('```', '~~~'));
    const env = errataFolder(
      { tests: a, edits: [{ find: 'f()', after: 'IF y:\n  h()' }] },
      { tests: a, in: 'tables', edits: [{ find: 'old', replace: 'newer' }] },
      { tests: a, helper: 'function half(x):\n  RETURN x / 2' },
    );
    const added = (patch) => patch.split('\n').filter((line) => /^\+[^+]/.test(line));
    await cli(['errata', 'uts', '--patch', '--out', 'out'], folder, env);
    expect(
      ['e1', 'e2', 'e3'].map((name) => added(readFileSync(join(folder, `out/${name}.patch`), 'utf8'))),
    ).to.deep.equal([
      ['+    IF y:', '+        h()'],
      ['+| one | newer   |'],
      ['+## Test Helpers', '+~~~pseudo', '+function half(x):', '+    RETURN x / 2', '+~~~'],
    ]);
    expect(added((await cli(['errata', 'uts', '--patch', '--only', 'e2'], folder, env)).stdout)).to.have.length(1);
    const { code, stderr } = await cli(['errata', 'uts', '--patch', '--only', 'e22'], folder, env);
    expect([code, stderr.includes('no erratum has that name')]).to.deep.equal([2, true]);
  });

  for (const [name, ending] of Object.entries({ LF: '\n', CRLF: '\r\n' })) {
    it(`prints a patch that git applies to ${name} files`, async function () {
      needsGit.call(this);
      const listed = '1. Then\n   ```pseudo\n   x\n   ```\n\n| In | Out |\n|--|--|\n| `a \\| b` | old |\n\n';
      const twoBlocks = `${specTest('given', 'Given a client')}${fence('Then it works')}`;
      const markdown = `${specTest(a, 'x  \nkept')}${listed}${twoBlocks}## Prose\n\n${idLine(b)}\nWords.\n\n## End`;
      const folder = checkout({
        'uts/rest/my spec.md': markdown.replaceAll('\n', ending),
        'uts/rest/helpers/h.md': fence('h'),
      });
      const { digest } = (await load(folder)).tests.at(-1);
      const patch = await expectPatchToCorrect(
        folder,
        errataFolder(
          { tests: a, edits: [{ find: 'x', match: 'all', after: 'y' }] },
          { tests: a, in: 'tables', edits: [{ find: 'old', replace: 'new' }] },
          { tests: b, digest, pseudocode: 'ASSERT 1' },
          { tests: 'given', when: 'Given', pseudocode: 'ASSERT 2' },
          { files: 'uts/**', in: 'helpers', edits: [{ find: 'h', replace: 'i' }] },
        ),
      );
      const added = patch.split(/\r?\n/).filter((line) => /^\+[^+]/.test(line));
      expect(added).to.include.members(['+y', '+   y', '+| `a \\| b` | new |', '+ASSERT 1', '+ASSERT 2', '+i']);
    });
  }
});

describeUpstream('the bundled errata', () => {
  const env = { UTS_ERRATA_DIR: join(packageRoot, 'specs/errata') };

  it('all fit the upstream specs', async () => {
    const specs = await load(upstream, ['.'], env);
    expect(staleOf(specs)).to.equal('');
    expect([...new Set(specs.tests.flatMap((test) => test.errata))]).to.have.members(
      specs.errata.map(({ name }) => name),
    );
  });

  it('each have a breakage, if they touch a check or supply code', async () => {
    const specs = await load(upstream, ['.'], env);
    const proved = readBreakages().flatMap(({ errata }) => errata);
    expect(errataToProve(specs).filter((name) => !proved.includes(name))).to.deep.equal([]);
    expect(specs.errata.map(({ name }) => name)).to.include.members(proved);
  });
});
