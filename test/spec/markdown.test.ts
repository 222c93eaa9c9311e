import { expect } from 'chai';
import fc from 'fast-check';
import { readDocument } from '../../runner/spec/markdown/read-document.js';
import { fence, idLine, read, specTest, usageError } from './support.js';

const parse = (...parts) => readDocument(parts.join('\n'), 'a.md');
const code = ({ tests }) => Object.fromEntries(tests.map((test) => [test.id, test.blocks.map((block) => block.text)]));
const step = (heading, text) => `${heading}\n${fence(text)}`;

describe('which code belongs to a test', () => {
  it('gives positions, headings, tables and spec points', () => {
    const { tests } = parse(
      '# File\n\nSpec points: `RSC99`\n\n## RSC1 - Uses `key`\n',
      idLine('rest/proxy/RSC1-RSC2a/x-0'),
      '| Spec | Requirement |\n|--|:-:|\n| RSA1 | Like RSA9, `a \\| b` |\n| TM2c–TM2e, TM3 |\n',
      step('### Setup', 'a = 1\n\nb = 2'),
    );
    expect(tests[0]).to.deep.include({
      title: 'RSC1 - Uses key',
      line: 7,
      tier: 'proxy',
      specPoints: ['RSC1', 'RSC2a', 'RSA1', 'TM2c', 'TM2d', 'TM2e', 'TM3'],
      blocks: [{ file: 'a.md', line: 16, heading: 'Setup', text: 'a = 1\n\nb = 2' }],
    });
    expect(tests[0].tables[0].rows).to.deep.equal([
      { line: 11, cells: ['RSA1', 'Like RSA9, `a | b`'] },
      { line: 12, cells: ['TM2c–TM2e, TM3', ''] },
    ]);
  });

  const [a, b] = [idLine('a'), idLine('b')];
  const layouts = {
    'several groups of steps': [
      ['## A', a, step('### Setup (1)', '1'), step('### Case two', '2'), step('#### Assertions', '3')],
      { a: ['1', '2', '3'] },
    ],
    'steps as deep as the title': [
      ['## G', '### A', a, step('### Setup', '1'), step('### Assertions', '2'), '### B', b, step('### Setup', '3')],
      { a: ['1', '2'], b: ['3'] },
    ],
    'a test under a test': [
      ['## A', a, step('### Setup', '1'), '### B', b, step('#### Setup', '2')],
      { a: ['1'], b: ['2'] },
    ],
    'a comment in the prose': [['## A', a, '# one\n# two\n', step('### Setup', '1')], { a: ['1'] }],
    'a note between steps': [
      ['### A', a, step('### Setup', '1'), '### Note', step('### Assertions', '2')],
      { a: ['1', '2'] },
    ],
    'a rule directly below text': [['## A', a, fence('1'), 'Then check.\n---', fence('2')], { a: ['1', '2'] }],
    'two IDs under one heading': [['## A', a, fence('1'), b, fence('2')], { a: ['1'], b: ['2'] }],
    'code in a list': [['## A', a, '1. First\n   ```pseudo\n   1\n   ```'], { a: ['1'] }],
    'misaligned fences': [
      ['## A', a, 'Text', '    ```pseudo\n    1\n```', '```pseudo\n2\n      ```', '## B', b],
      { a: ['1', '2'], b: [] },
    ],
    'underlined headings': [['Test A\n---', a, fence('1'), 'Hooks\n---', fence('2')], { a: ['1'] }],
    'a quoted example': [['## A', a, fence('1'), `> ${b}> \`\`\`pseudo\n> 2\n> \`\`\``], { a: ['1'] }],
    'a data block': [['## A', a, fence('{}', 'json'), fence('1')], { a: ['1'] }],
    'a fenced example of a test': [[`\`\`\`\`markdown\n${specTest('b')}\`\`\`\``, '## A', a, fence('1')], { a: ['1'] }],
    'a rule as the first line': [['---', '## A', a, fence('1'), '---'], { a: ['1'] }],
  };
  for (const [name, [parts, expected]] of Object.entries(layouts)) {
    it(`reads ${name}`, () => {
      const document = parse(...parts);
      expect(code(document)).to.deep.equal(expected);
      expect(document.tests.filter((test) => test.refusal)).to.deep.equal([]);
    });
  }

  it('keeps file-level code and tests without an ID out of their neighbours', () => {
    const document = parse(
      step('## Sandbox Setup', 'before'),
      specTest('a', '1'),
      '## No ID',
      step('### Setup', '2'),
      step('### Assertions', '3'),
      specTest('b', '4'),
      step('## Cleanup', 'after'),
    );
    expect(code(document)).to.deep.equal({ a: ['1'], b: ['4'] });
    expect(document.shared.map((block) => block.text)).to.deep.equal(['before', 'after']);
    expect(document.unnamed.map((each) => [each.title, each.blocks.length])).to.deep.equal([['No ID', 2]]);
  });

  it('knows a test without an ID by its code, too', () => {
    const { shared, unnamed } = parse(step('## One', 'c = Rest(k)\nASSERT c'), step('## Convention', 'ASSERT x IS T'));
    expect([unnamed[0].title, shared.map((block) => block.heading)]).to.deep.equal(['One', ['Convention']]);
  });

  it('reads protocol variants, as a line or a list', () => {
    for (const values of ['json, msgpack', '- `json`\n- `msgpack`', 'json, msgpack\nEach test runs twice.']) {
      expect(parse('## Protocol Variants', values, '', 'More text here.', specTest('a')).variants).to.deep.equal([
        'json',
        'msgpack',
      ]);
    }
  });

  it('finds every Test ID, whatever surrounds it', () => {
    const noise = fc.constantFrom(
      '',
      '## T',
      '### Setup',
      '# c',
      '---',
      'text',
      '- item',
      '| a |\n|-|',
      '```pseudo\nx\n```',
    );
    fc.assert(
      fc.property(fc.array(fc.array(noise)), (gaps) => {
        const { tests } = parse('# File', ...gaps.flatMap((gap, index) => [...gap, idLine(`t${index}`)]));
        expect(tests.map((test) => test.id)).to.deep.equal(gaps.map((_, index) => `t${index}`));
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe('Markdown that could hide part of a test', () => {
  const faults = {
    'an unclosed fence': ['```pseudo\nASSERT false\n# comment\n', /fence on line 9 is never closed/],
    'a fence closed by the wrong mark': ['```pseudo\nASSERT false\n~~~\n', /never closed/],
    'a block with no language': [fence('ASSERT false', ''), /line 9 has no language/],
    'an indented block': ['    ASSERT false\n', /indented code block/],
    'a misspelt language': [fence('x = 1', 'psuedo'), /marked "psuedo"/],
    'checks marked as text': [fence('ASSERT false', 'text'), /marked "text"/],
    'a fence inside HTML': [`<details>\n${fence('ASSERT false')}</details>\n`, /HTML on line 9 hides/],
    'a heading that cuts off the checks': [`## Aside\n${step('## Assertions', 'ASSERT false')}`, /separates this test/],
  };
  for (const [name, [markdown, reason]] of Object.entries(faults)) {
    it(`refuses only the test with ${name}`, () => {
      const { tests } = parse(specTest('a').trimEnd(), markdown, specTest('b', 'kept'));
      expect(tests[0].refusal.reason).to.match(reason);
      expect(tests[1].refusal).to.equal(undefined);
      expect(code({ tests }).b).to.deep.equal(['kept']);
    });
  }

  it('refuses a test whose fence runs to the end of the file', () => {
    expect(parse('## A', idLine('a'), '```pseudo\nASSERT true').tests[0].refusal.line).to.equal(4);
  });

  it('refuses every test when file-level code or the variants are unreadable', () => {
    for (const head of ['## Hooks\n```pseudo\nBEFORE EACH TEST:\n', '## Protocol Variants\nSee the guide.\n']) {
      const { tests } = parse(head, specTest('a'), specTest('b'));
      expect(tests.map((test) => Boolean(test.refusal))).to.deep.equal([true, true]);
    }
  });

  it('keeps duplicate, malformed and empty IDs', async () => {
    const { tests } = await read(specTest('rest/unit/A1/x-0').repeat(2) + specTest('not an id') + specTest(''));
    expect(tests.map((test) => [test.id, test.tier, test.refusal?.reason])).to.deep.equal([
      ['rest/unit/A1/x-0', 'unit', undefined],
      ['rest/unit/A1/x-0', 'unit', 'Duplicate Test ID: a.md:3 already uses it.'],
      ['not an id', 'unit', undefined],
      ['a.md:30', 'unit', 'The Test ID line gives no ID.'],
    ]);
  });

  it('warns of a test that has no ID or is commented out', async () => {
    const { tests, warnings } = await read(`<!--\n${specTest('a')}-->\n## B\n${step('### Assertions', 'ASSERT true')}`);
    expect(tests).to.deep.equal([]);
    expect(warnings).to.deep.equal([
      'a.md:4: a is inside an HTML comment, so it does not run.',
      'a.md: the test on line 12 has no Test ID, so it does not run.',
    ]);
  });
});

describe('spec files as people save them', () => {
  const plain = `\n\n\n${specTest('rest/unit/A1/x-0', 'IF a:\n  ASSERT b == "é✓"')}| Spec | R |\n|--|--|\n| B2 | x |\n`;
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const forms = {
    CRLF: plain.replaceAll('\n', '\r\n'),
    CR: plain.replaceAll('\n', '\r'),
    'a BOM': `\uFEFF${plain}`,
    'UTF-16LE': utf16(`\uFEFF${plain}`),
    'UTF-16BE': utf16(`\uFEFF${plain}`).swap16(),
    'UTF-16 without a BOM': utf16(plain),
    'trailing spaces': plain.replaceAll('\n', ' \t \n'),
    'tilde fences': plain.replaceAll('```', '~~~'),
    'front matter': plain.replace('\n\n\n', '---\ntitle: x\n---\n'),
    'a tab after the hashes': plain.replaceAll('# ', '#\t'),
    'the colon inside the bold': plain.replace('ID**:', 'ID:**'),
    'a plain label': plain.replace('**Test ID**: `rest/unit/A1/x-0`', 'Test id: rest/unit/A1/x-0'),
    'no colon': plain.replace(': `rest/unit/A1/x-0`', ' rest/unit/A1/x-0'),
    'a no-break space': plain.replace('Test ID**: ', 'Test\u00a0ID**:\u00a0'),
    'a capital in the language': plain.replace('pseudo', ' Pseudo'),
  };
  for (const [name, content] of Object.entries(forms)) {
    it(`reads the same with ${name}`, async () => {
      const { tests } = await read(content);
      expect(tests).to.have.length(1);
      expect(tests).to.deep.equal((await read(plain)).tests);
    });
  }

  it('keeps tabs in code', async () => {
    expect((await read(specTest('a', 'IF a:\n\tb'))).tests[0].blocks[0].text).to.equal('IF a:\n\tb');
  });

  it('refuses a legacy code page, a binary file and a huge file by name', async () => {
    expect(await usageError(read(Buffer.from('a\nb é', 'latin1')))).to.match(/a\.md is neither .* line 2/);
    expect(await usageError(read(Buffer.alloc(9)))).to.match(/a\.md .* NUL/);
    expect(await usageError(read('x'.repeat(5 << 20)))).to.match(/a\.md is larger than the limit of 4 MB/);
  });

  it('refuses what would stall the Markdown parser', async () => {
    expect(await usageError(read(specTest('a') + '- x\n'.repeat(20_000)))).to.contain('more than 20000 lines');
    for (const mark of ['- > ', '- ', '1. ']) {
      expect(await usageError(read(`${idLine('a')}\n${mark.repeat(5000)}x`))).to.match(/a\.md:3: .* deeper than/);
    }
  });
});
