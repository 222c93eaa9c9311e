import { expect } from 'chai';
import fc from 'fast-check';
import { judge } from '../../../runner/results/deviations/judge.js';
import { deviationsIn } from '../../../runner/results/deviations/read-deviations.js';
import { updateText } from '../../../runner/results/deviations/update-text.js';
import type { TestResult } from '../../../runner/results/types.js';

const pieces = ['`', '```', '~~~', '\n', '\r', '\t', ' ', '\u00a0', '\u2028', '\x1b', '\0', '|', '\\', '$&', 'é', '😀'];
const phrases = ['<!--', '-->', '## Failing Tests', '- ', '` fails at `', '(occurrence 2)', 'ASSERT x', '**'];
const text = fc.array(fc.constantFrom(...pieces, ...phrases), { maxLength: 6 }).map((parts) => parts.join(''));
const failure = fc.record(
  {
    message: text,
    file: fc.constant('a.md'),
    line: fc.constant(1),
    check: text,
    occurrence: fc.integer({ min: 2, max: 4 }),
    expected: text,
    actual: text,
  },
  { requiredKeys: ['message', 'file', 'line'] },
);
const aCase = fc.record({ name: text, status: fc.constantFrom('pass', 'fail'), assertions: fc.constant(1), failure });
const aTest = fc.record(
  {
    id: fc.integer({ min: 0, max: 7 }).map((n) => `rest/unit/RSA${n % 2}/sample-${n}`),
    status: fc.constantFrom('pass', 'fail', 'fail', 'spec-error', 'unsupported', 'error'),
    specPoints: fc.array(fc.oneof(fc.constant('RSA7'), text), { maxLength: 2 }),
    reason: text,
    failure,
    cases: fc.array(aCase, { maxLength: 3 }),
  },
  { requiredKeys: ['id', 'status', 'specPoints', 'reason'] },
);
const aRun = fc
  .uniqueArray(aTest, { selector: ({ id }) => id })
  .map((tests) =>
    tests.map((test): TestResult => ({ file: 'a.md', line: 1, tier: 'unit', assertions: 1, errata: [], ...test })),
  );

const reproduction = { command: (id: string) => `uts run --grep ${id} --trace`, pattern: (id: string) => id };
const update = (before: string, tests: TestResult[]) => updateText(before, 'd.md', tests, reproduction).text;
const options = { seed: 20_240_611, numRuns: 100 };

describe('the deviations round trip', () => {
  it('makes every failure a deviation, changes no other status, and is idempotent, whatever came before', () => {
    const property = fc.property(aRun, aRun, (earlier, tests) => {
      const file = update(update('', earlier), tests);
      const judged = tests.map((test) => judge(test, deviationsIn(file, 'd.md'), { runDeviations: false }));
      expect(judged.map(({ status }) => status)).to.deep.equal(
        tests.map(({ status }) => (status === 'fail' ? 'deviation' : status)),
      );
      expect(judged.flatMap(({ warnings = [] }) => warnings)).to.be.empty;
      expect(update(file, tests)).to.equal(file);
    });
    fc.assert(property, options);
  });

  it('leaves alone the tests that did not run or ended in error', () => {
    const property = fc.property(aRun, aRun, (earlier, tests) => {
      const before = update('', earlier);
      const after = deviationsIn(update(before, tests), 'd.md').tests;
      for (const [id, { listings }] of deviationsIn(before, 'd.md').tests) {
        if (tests.some((test) => test.id === id && test.status !== 'error')) continue;
        expect(after.get(id)?.listings).to.deep.equal(listings);
      }
    });
    fc.assert(property, options);
  });

  it('keeps every word that people add, wherever they add it', () => {
    const additions = fc.array(fc.tuple(fc.nat(), fc.constantFrom(' ', '\n', '\n    - ', '\n\n')), { maxLength: 5 });
    const property = fc.property(aRun, aRun, additions, (earlier, tests, places) => {
      const lines = update('', earlier).split('\n');
      places.forEach(([place, gap], index) => (lines[place % lines.length] += `${gap}word${index}`));
      const file = update(lines.join('\n'), tests);
      places.forEach((_, index) => expect(file).to.include(`word${index}`));
      expect(update(file, tests)).to.equal(file);
    });
    fc.assert(property, options);
  });

  it('leaves nothing of its own drafts once everything passes', () => {
    const property = fc.property(aRun, aRun, (earlier, tests) => {
      const allPass = [...earlier, ...tests].map((test): TestResult => ({ ...test, status: 'pass' }));
      expect(update(update(update('', earlier), tests), allPass).trim()).to.equal(update('', []).trim());
    });
    fc.assert(property, options);
  });
});
