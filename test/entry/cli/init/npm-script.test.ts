import { expect } from 'chai';
import { withScript } from '../../../../runner/entry/cli/init/npm-script.js';

const edited = (text: string, encoding: BufferEncoding = 'utf8') =>
  withScript(Buffer.from(text, encoding), 'uts', 'uts run')?.toString(encoding);

describe('adding a script to package.json', () => {
  const manifest = { name: 'é', config: { scripts: { a: '}' } }, scripts: { test: 'mocha' }, files: [] };
  const styles: Record<string, (value: unknown) => string> = {
    'two spaces': (value) => `${JSON.stringify(value, undefined, 2)}\n`,
    'four spaces and no last newline': (value) => JSON.stringify(value, undefined, 4),
    'tabs, CRLF and a byte-order mark': (value) =>
      `\uFEFF${JSON.stringify(value, undefined, '\t')}\n`.replaceAll('\n', '\r\n'),
    'a space before each colon': (value) => JSON.stringify(value, undefined, 2).replaceAll('": ', '" : '),
    'one line': (value) => JSON.stringify(value),
  };
  for (const [style, write] of Object.entries(styles)) {
    it(`keeps ${style}`, () => {
      for (const before of [manifest, { ...manifest, scripts: {} }, { name: 'x', scripts: undefined }]) {
        const after = { ...before, scripts: { ...before.scripts, uts: 'uts run' } };
        expect(edited(write(before))).to.equal(write(after));
      }
    });
  }

  it('keeps what parsing would change', () => {
    const text = '{ "2": 1.0, "1": "\\u00e9 é", "scripts": { "a": "b" } }';
    expect(edited(text, 'latin1')).to.equal(text.replace('"b"', '"b", "uts": "uts run"'));
  });

  it('fills an empty object, and leaves a file that has no place for a script', () => {
    expect(edited('{}\n')).to.equal('{\n  "scripts": {\n    "uts": "uts run"\n  }\n}\n');
    expect([edited('[]'), edited('{"scripts": null}')]).to.deep.equal([undefined, undefined]);
  });
});
