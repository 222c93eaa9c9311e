import { expect } from 'chai';
import { children } from '../../../runner/spec/language/index.js';
import { blockLengthLimit, nestingLimit } from '../../../runner/spec/language/limits.js';
import { parse, refusalOf } from './support.js';

const wrapped = (open, close) => (n) => `x = ${open.repeat(n)}a${close.repeat(n)}`;
const rows = (n, row) => Array.from({ length: n }, (_, i) => row(i)).join('\n');

const shapes = {
  brackets: wrapped('(', ')'),
  lists: wrapped('[', ']'),
  maps: wrapped('{k: ', '}'),
  calls: wrapped('f(', ')'),
  strings: wrapped('"${', '}"'),
  arrows: wrapped('a => ', ''),
  defaults: wrapped('(p = ', ') => 1'),
  negations: wrapped('NOT ', ''),
  awaits: wrapped('AWAIT ', ''),
  queries: wrapped('ALL a IN b: ', ''),
  conditionals: wrapped('a IF b ELSE ', ''),
  sums: wrapped('', ' + a'),
  alternatives: wrapped('', ' OR a'),
  members: wrapped('', '.a'),
  'chains in brackets': wrapped('(', ').a'),
  clauses: (n) => `x = [a${' FOR a IN b'.repeat(n)}]`,
  'ELSE IF': (n) => `IF a: f()\n${rows(n, () => 'ELSE IF a: f()')}`,
  'one-line blocks': (n) => `${'IF a: '.repeat(n)}f()`,
};

const heightOf = (node) => 1 + Math.max(0, ...children(node).map(heightOf));

describe('limits', () => {
  for (const [name, shape] of Object.entries(shapes)) {
    it(`takes 40 levels of ${name}, and refuses more than the limit`, () => {
      expect(heightOf(parse(shape(40))[0])).to.be.at.most(4 * 40);
      for (const levels of [nestingLimit + 1, 10_000]) {
        expect(refusalOf(shape(levels))?.message).to.contain('more than 100 levels');
      }
    });
  }

  it('refuses deep indentation', () => {
    const text = rows(nestingLimit + 1, (i) => `${' '.repeat(i)}IF a:`);
    expect(refusalOf(text)?.message).to.contain('more than 100 levels');
  });

  it('adds up chains that wrap one another', () => {
    expect(refusalOf(wrapped('(', `)${'.a'.repeat(30)}`)(4))?.message).to.contain('more than 100 levels');
  });

  it('does not count items that stand side by side', () => {
    const [{ value }, ...rest] = parse(`x = [${'a.b ? c + 1 : d, '.repeat(2000)}]\n${rows(2000, () => 'a.b.c()')}`);
    expect([value.items.length, rest.length]).to.eql([2000, 2000]);
  });

  it('reads a token as long as a block may be, and refuses a longer block', () => {
    const long = blockLengthLimit - 100;
    for (const token of ['é'.repeat(long), '1'.repeat(long), `"${'$'.repeat(long)}"`, `<${'a'.repeat(long)}>`]) {
      expect(parse(`x = ${token}`)).to.have.length(1);
    }
    expect(refusalOf(`x = /${'a'.repeat(long)}`)?.message).to.contain('not closed');
    expect(refusalOf('#'.repeat(blockLengthLimit + 1))?.message).to.contain('limit of 250000 characters');
  });
});
