import type { CodeBlock, SpecTable } from '../types.js';
import { occursIn, quoted, regexOf } from './anchor.js';
import { type Span, splice } from './splice.js';
import { type Edit, Misfit } from './types.js';

/** Makes the edits in turn, each on the result of the last. The blocks given are never changed. */
export function editBlocks(blocks: CodeBlock[], edits: Edit[]): CodeBlock[] | Misfit {
  let result = blocks;
  for (const edit of edits) {
    if (edit.optional && !result.some(({ text }) => occursIn(text, edit.find))) continue;
    const found = result.flatMap((block, index) => spansIn(block.text, edit).map((span) => ({ index, span })));
    const chosen = choose(found, edit);
    if (chosen instanceof Misfit) {
      if (edit.optional && chosen.kind === 'absent') continue;
      return chosen;
    }
    result = [...result];
    for (const { index, span } of chosen.toReversed()) result[index] = splice(result[index]!, span, edit);
  }
  return result;
}

/** As `editBlocks`, on the cells of tables. */
export function editTables(tables: SpecTable[], edits: Edit[]): SpecTable[] | Misfit {
  const cells = editBlocks(tableCells(tables), edits);
  if (cells instanceof Misfit) return cells;
  if (cells.some(({ text }) => text.includes('\n')))
    return new Misfit('conflict', 'a table cell cannot hold two lines');
  let next = 0;
  return tables.map((table) => ({
    ...table,
    rows: table.rows.map((row) => ({ ...row, cells: row.cells.map(() => cells[next++]?.text ?? '') })),
  }));
}

export function tableCells(tables: SpecTable[]): CodeBlock[] {
  return tables.flatMap(({ rows, heading }) =>
    rows.flatMap(({ line, cells }) => cells.map((text) => ({ file: '', line, heading, text }))),
  );
}

function spansIn(text: string, { find, through }: Edit): Span[] {
  const spans: Span[] = [];
  const regex = regexOf(find.source, 'gm');
  regex.lastIndex = 0;
  for (let match = regex.exec(text); match; match = regex.exec(text)) {
    let end = match.index + match[0].length;
    if (through) {
      const closing = regexOf(through.source).exec(text.slice(end));
      if (!closing) break;
      end += closing.index + closing[0].length;
    }
    spans.push({ start: match.index, end, groups: [text.slice(match.index, end), ...match.slice(1)] });
    regex.lastIndex = Math.max(end, match.index + 1);
  }
  return spans;
}

function choose<T>(found: T[], { find, through, match }: Edit): T[] | Misfit {
  const misfit = (kind: Misfit['kind'], problem: string): Misfit =>
    new Misfit(kind, `${quoted(find)}${through ? ` through ${quoted(through)}` : ''} ${problem}`);
  if (found.length === 0) return misfit('absent', 'is not there');
  if (match === 'all') return found;
  if (match === 'last') return found.slice(-1);
  if (match === undefined) {
    return found.length === 1 ? found : misfit('conflict', `occurs ${found.length} times, and "match" picks none`);
  }
  return match <= found.length ? found.slice(match - 1, match) : misfit('absent', `has no match number ${match}`);
}
