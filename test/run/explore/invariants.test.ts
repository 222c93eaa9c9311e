import { expect } from 'chai';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDeviations } from '../../../runner/results/index.js';
import { loadInvariants, parseInvariants } from '../../../runner/run/explore/invariants/load.js';
import { areas, testId } from '../../../runner/run/explore/invariants/types.js';
import { stepNames } from '../../../runner/run/explore/steps/index.js';
import { terms } from '../../../runner/run/explore/terms/index.js';
import { packageRoot } from '../../../runner/support/package.js';
import { upstream } from '../../../scripts/upstream.js';
import { builtInAdapters } from '../../../runner/sdk/index.js';

const file = (...lines: string[]) =>
  [
    'version: 1',
    'area: channel',
    'invariants:',
    '  - id: sample',
    '    clauses: [RTL4c]',
    '    says: A sample',
    ...lines.map((line) => `    ${line}`),
  ].join('\n');

describe('invariants', () => {
  const all = loadInvariants();

  it('cover every area', () => {
    for (const area of areas) expect(all.filter((each) => each.area === area).length, area).to.be.above(5);
  });

  it('name clauses that the features spec has', function () {
    const path = join(upstream, 'specifications/features.md');
    if (!existsSync(path)) this.skip();
    const features = readFileSync(path, 'utf8');
    expect(all.flatMap(({ clauses }) => clauses).filter((clause) => !features.includes(`(${clause})`))).to.deep.equal(
      [],
    );
  });

  it('have every term and step on their page', () => {
    const page = readFileSync(join(packageRoot, 'docs/reference/explore.md'), 'utf8');
    const named = (word: string) =>
      [word, word.replace(/^(connection|channel) /, ''), `due ${word}`].some((form) => page.includes(`\`${form}\``));
    expect([...terms.realtime.keys(), ...terms.rest.keys(), ...stepNames].filter((word) => !named(word))).to.deep.equal(
      [],
    );
  });

  for (const sdk of builtInAdapters) {
    it(`are those that the baseline of ${sdk} names`, () => {
      const listed = [...readDeviations(join(packageRoot, 'reports', sdk, 'explore-deviations.md')).tests.keys()];
      expect(listed).not.to.be.empty;
      expect(listed.filter((id) => !all.some((each) => id.startsWith(testId(each).slice(0, -1))))).to.deep.equal([]);
    });
  }

  it('are read with their line, whatever the line ending', () => {
    const [sample] = parseInvariants(
      file('for: channel', 'then: { channel: ATTACHED }').replaceAll('\n', '\r\n'),
      'a.yaml',
    );
    expect(sample).to.include({ id: 'sample', area: 'channel', line: 4, survivable: false });
  });

  const slips: [string[], string][] = [
    [['then: { conection: CLOSED }'], 'a.yaml:4: sample: there is no term "conection". Did you mean connection?'],
    [['when: { step: atach }', 'then: { attempts: 0 }'], '"step" cannot be "atach"'],
    [['when: { variant: resumd }', 'then: { attempts: 0 }'], '"variant" cannot be "resumd"'],
    [['when: { queueMessages: "no" }', 'then: { attempts: 0 }'], '"queueMessages" cannot be "no"'],
    [['when: { connection was: [] }', 'then: { attempts: 0 }'], 'an empty choice'],
    [['then: { channel: ATTACHED }'], '"channel" needs "for: channel"'],
    [['then: { connection was: CLOSED }'], 'is a fact of the walk'],
    [['then: { attempts: { atleast: 1 } }'], 'there is no operator "atleast"'],
    [['then: { attempts: { oneOf: 1 } }'], 'oneOf takes a list'],
    [['then: { connection changes: CLOSED }'], '"connection changes" is a list'],
    [['then: { connection: { includes: CLOSED } }'], 'is not a list'],
    [['then: { attempts: many }'], 'is a number'],
    [['then: { attempts: $due nothing }'], 'there is no term "due nothing"'],
    [['then: { attempts: 0 }', 'by: [weather]'], 'there is no term "weather"'],
    [['then: {}'], 'must expect something'],
    [['then: { attempts: 0 }', 'wen: {}'], 'wen'],
    [['then: *nothing'], 'a.yaml:'],
    [['then: { attempts: 0'], 'a.yaml:7'],
  ];
  for (const [lines, message] of slips) {
    it(`refuse ${lines.join(', ')}`, () => expect(() => parseInvariants(file(...lines), 'a.yaml')).to.throw(message));
  }
});
