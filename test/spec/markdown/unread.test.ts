import { expect } from 'chai';
import { readDocument } from '../../../runner/spec/markdown/read-document.js';
import { decodeText } from '../../../runner/support/read-text.js';

const fenced = (language, text) => `\`\`\`${language}\n${text}\n\`\`\``;
const read = (rest, label = '**Test ID**:') =>
  readDocument(`## T\n\n${label} \`rest/unit/RSL1/t-0\`\n\n${fenced('pseudo', 'ASSERT a == 1')}\n\n${rest}\n`, 't.md')
    .tests[0];

describe('pseudocode that the reader would not run', () => {
  const check = 'ASSERT a == 2';
  const places = [
    check,
    `    ${check}`,
    `- ${check}`,
    `1. \`${check}\``,
    `> ${check}`,
    `> \`\`\`pseudo\n> ${check}\n> \`\`\``,
    `<pre>${check}</pre>`,
    `| ${check} |`,
    `| after | \`${check}\` | as one is sent |`,
    `**Then:** ${check}`,
    `IF a > 0: ${check}`,
    `#### ${check}`,
    fenced(`pseudo ${check}`, 'ASSERT a > 0'),
    `\`\`\`pseudo ${check}\`\`\``,
    'page = AWAIT channel.history()',
    `**Check:** \`${check}\``,
    `Finally<br>${check}`,
    '**ASSERT** a == 2',
    'client.time() THROWS error',
    ...['[a] == [2]', 'a?.b == 2', 'a - 1 == 2', 'a matches "x"', '-1 == a', '!a'].map((code) => `ASSERT ${code}`),
    'AWAIT client.time() FAILS WITH error',
    `### Outcome\n\n${fenced('yaml', check)}`,
    `## Outcome\n\n${fenced('pseudo', check)}`,
    `# Outcome\n\n${check}`,
    `## Remark\n\nWords.\n\n## Outcome\n\n${fenced('text', check)}`,
  ];
  for (const text of places) it(`refuses ${JSON.stringify(text)}`, () => expect(read(text).refusal).to.be.an('object'));

  const harmless = [
    'ASSERT statements are checks.',
    '`AWAIT client.time()` gives the time here.',
    '| Step | `AWAIT client.time()` gives the time here |',
    'For example: `AWAIT client.time()`',
    'Result: ASSERT statements follow it.',
    '### AWAIT and its time limit',
    `## Helpers\n\n${fenced('pseudo', `function f():\n  ${check}`)}`,
    fenced('json', '{"a": 1}'),
  ];
  for (const text of harmless)
    it(`accepts ${JSON.stringify(text)}`, () => expect(read(text).refusal).to.equal(undefined));

  for (const label of ['**Tset ID**:', '**Test lD**:', '**Tests ID**:', '**ID**:', '<b>Test ID</b>:', '**Test  ID**;'])
    it(`refuses the label ${label}`, () => expect(read('', label).refusal).to.include({ misspelt: true }));

  it('does not take a stray NUL for UTF-16', () => {
    expect(() => decodeText(Buffer.from('# A\0 heading, and some more words.'), 't.md')).to.throw('NUL');
  });
});
