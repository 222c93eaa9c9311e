import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { fixtures, parse, print, refusalOf, separator } from './support.js';

const outcomes = {
  accepted: {
    extension: '.tree',
    of: (text) =>
      parse(text)
        .map((statement) => `${print(statement)}\n`)
        .join(''),
  },
  refused: {
    extension: '.error',
    of(text) {
      const error = refusalOf(text);
      if (!error) expect.fail(`This was not refused:\n${text}`);
      return `${error.line}:${error.column} ${error.message}\n`;
    },
  },
};

for (const [folder, outcome] of Object.entries(outcomes)) {
  describe(`${folder} pseudocode`, () => {
    for (const { name, path, cases } of fixtures(folder)) {
      it(name, () => {
        const expected = path.replace(/\.pseudo$/, outcome.extension);
        const actual = cases.map(outcome.of).join(separator);
        if (process.env.UPDATE_FIXTURES) writeFileSync(expected, actual);
        expect(actual).to.equal(readFileSync(expected, 'utf8'));
      });
    }
  });
}
