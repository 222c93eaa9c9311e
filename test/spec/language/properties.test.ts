import { expect } from 'chai';
import fc from 'fast-check';
import { tokenize } from '../../../runner/spec/language/lexer.js';
import { blockOf, fixtures, parse, print, refusalOf } from './support.js';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 500 });

const samples = fixtures('accepted').flatMap(({ cases }) => cases);
const sample = fc.constantFrom(...samples);
const fragment = fc.constantFrom(...new Set(samples.flatMap((text) => text.match(/\w+|\n *|[^]/gu))));

const edited = fc
  .tuple(sample, fc.array(fc.tuple(fc.nat(), fc.nat(6), fragment), { minLength: 1, maxLength: 3 }))
  .map(([original, edits]) =>
    edits.reduce((text, [place, cut, insert]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + insert + text.slice(at + cut);
    }, original),
  );
const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.array(fragment, { maxLength: 30 }).map((parts) => parts.join(' ')),
  edited,
);

describe('lexer properties', () => {
  it('leaves nothing between tokens but space and comments', () => {
    holds(anyText, (text) => {
      let at = 0;
      for (const token of tokenize(blockOf(text))) {
        expect(token.start).to.be.within(at, token.end);
        expect(text.slice(at, token.start).replace(/(#|\/\/)[^\n]*/g, '')).to.match(/^\s*$/);
        at = token.end;
        if (token.type === 'invalid') return;
      }
      expect(at).to.equal(text.length);
    });
  });

  it('reads back any string', () => {
    holds(fc.string({ unit: 'binary' }), (value) => {
      const quoted = JSON.stringify(value).replace(/\\.|\$/g, (part) => ({ $: '\\$', '\\b': '\\x08' })[part] ?? part);
      expect(parse(`x = ${quoted}`)[0].value.value).to.equal(value);
    });
  });

  it('reads back any number', () => {
    holds(fc.double({ min: 0, noNaN: true }), (value) => {
      expect(parse(`x = ${value}`)[0].value.value).to.equal(value);
    });
  });
});

/** Operators from the loosest to the tightest. */
const ranks = [['OR'], ['AND'], ['NOT'], ['==', '!=', 'IN', 'NOT IN', 'STARTS WITH'], ['|'], ['+', '-'], ['*', '/']];
const rankOf = (operator) => ranks.findIndex((operators) => operators.includes(operator));

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom('a', 'b.c', 'f(d)', 'AWAIT e', '-g'),
    fc.tuple(fc.constantFrom(...ranks.flat()), tie('tree'), tie('tree')),
    fc.tuple(fc.constantFrom(...ranks.flat()), tie('tree'), tie('tree')),
  ),
}));

/** Writes a tree with brackets around every operation, or only where its rank is below `least`. */
function write(node, everywhere, least = 0) {
  if (typeof node === 'string') return everywhere ? `(${node})` : node;
  const [operator, left, right] = node;
  const rank = rankOf(operator);
  const leftLeast = rank === rankOf('==') ? rank + 1 : rank;
  const text =
    operator === 'NOT'
      ? `NOT ${write(left, everywhere, rank)}`
      : `${write(left, everywhere, leftLeast)} ${operator} ${write(right, everywhere, rank + 1)}`;
  return everywhere || rank < least ? `(${text})` : text;
}

describe('parser properties', () => {
  it('gives a tree or a ParseError inside the text, whatever the input', () => {
    holds(anyText, (text) => {
      const error = refusalOf(text);
      if (!error) return;
      expect(error.line).to.be.within(1, text.split('\n').length);
      expect(error.column).to.be.within(1, text.split('\n')[error.line - 1].length + 1);
    });
  });

  it('groups operators as brackets would', () => {
    holds(tree, (node) => {
      expect(print(parse(`x = ${write(node, false)}`))).to.equal(print(parse(`x = ${write(node, true)}`)));
    });
  });

  it('never drops a word: a stray one is refused, or is in the tree', () => {
    holds(sample, fc.nat(), fc.constantFrom(' stray ', '\nstray()\n', '\n  stray()\n'), (text, place, stray) => {
      const tokens = tokenize(blockOf(text));
      const { start } = tokens[place % tokens.length];
      const changed = text.slice(0, start) + stray + text.slice(start);
      if (!refusalOf(changed)) expect(print(parse(changed))).to.contain('stray');
    });
  });

  it('reads the same tree with tabs, trailing spaces, comments, blank lines and CRLF', () => {
    const indent = fc.constantFrom(' ', '\t', '   ', '\u00a0');
    const ending = fc.constantFrom('\n', '  \n', '\t\n', '\r\n', ' # “note”\n', ' // note\n', '\n\n', '\n# note\n');
    holds(sample, indent, ending, (text, unit, lineEnd) => {
      fc.pre(!text.includes('\t'));
      const restyled = text.replace(/^ +/gm, (spaces) => unit.repeat(spaces.length)).replaceAll('\n', lineEnd);
      expect(print(parse(restyled))).to.equal(print(parse(text)));
    });
  });
});
