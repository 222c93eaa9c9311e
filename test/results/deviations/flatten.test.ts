import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { flatten } from '../../../runner/results/deviations/flatten.js';
import {
  type DeviationsFile,
  deviationsIn,
  readDeviations,
} from '../../../runner/results/deviations/read-deviations.js';
import { packageRoot } from '../../../runner/support/index.js';

const meaning = ({ tests }: DeviationsFile): unknown =>
  JSON.parse(
    JSON.stringify(Object.fromEntries(tests), (key, value) => (key === 'path' || key === 'line' ? undefined : value)),
  );

describe('flattening a deviations file', () => {
  for (const file of globSync('reports/*/{bundled-,}deviations.md', { cwd: packageRoot })) {
    it(`keeps the meaning of ${file}`, () => {
      const text = flatten([`${packageRoot}/${file}`], 'Preface');
      expect(meaning(deviationsIn(text, file))).to.deep.equal(meaning(readDeviations(`${packageRoot}/${file}`)));
      expect(text).not.to.match(/uts-extends|Reproduce.*npx uts run \S*\.\./);
    });
  }
});
