import { expect } from 'chai';
import { children, sourceOf, walk } from '../../../runner/spec/language/index.js';
import { fixtures, parse, refusalOf } from './support.js';

describe('positions', () => {
  it('gives Markdown lines, columns and offsets', () => {
    const [, statement] = parse('a = 1\nASSERT f(\n  "é${b}") == 2\n', { line: 40 });
    const { line, column, endLine, endColumn, start, end } = statement.condition.left.span;
    expect({ line, column, endLine, endColumn, start, end }).to.eql({
      line: 41,
      column: 8,
      endLine: 42,
      endColumn: 11,
      start: 13,
      end: 26,
    });
  });

  it('follows the line map, in nodes and in errors', () => {
    const more = { line: 10, lineMap: [10, 10, 14] };
    expect(parse('a()\nb()\nc()', more).map(({ span }) => span.line)).to.eql([10, 10, 14]);
    expect(refusalOf('a()\nb()\nc(“', more)).to.include({ file: 'spec.md', line: 14, column: 3 });
  });

  it('keeps every node inside its parent, at the line and column of its offsets', () => {
    for (const text of fixtures('accepted').flatMap(({ cases }) => cases)) {
      const placeOf = (offset) => {
        const lines = text.slice(0, offset).split('\n');
        return [lines.length, lines.at(-1).length + 1];
      };
      walk(parse(text), (node, parent) => {
        const { line, column, endLine, endColumn, start, end } = node.span;
        const where = `${node.kind} in ${text}`;
        expect([line, column, endLine, endColumn], where).to.eql([...placeOf(start), ...placeOf(end)]);
        expect(start, where).to.be.within(parent?.span.start ?? 0, end - 1);
        expect(end, where).to.be.at.most(parent?.span.end ?? text.length);
      });
    }
  });
});

describe('walking a tree', () => {
  it('lists children in source order', () => {
    const [{ value }] = parse('x = a IF (b + 1) * 2 ELSE c');
    expect(children(value).map(sourceOf)).to.eql(['a', '(b + 1) * 2', 'c']);
  });

  it('leaves out what is inside a node when the visitor returns false', () => {
    const names = [];
    walk(parse('f(a, () => b, c)'), (node) => {
      if (node.kind === 'name') names.push(node.name);
      return node.kind !== 'lambda';
    });
    expect(names).to.eql(['f', 'a', 'c']);
  });
});
