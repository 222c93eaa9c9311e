import type { CodeBlock, SpecTable } from '../types.js';
import { quoted } from './anchor.js';
import { type CodeEdit, compileEdit } from './compile-edit.js';
import { inComment } from './layout.js';
import { isMade } from './own-result.js';
import { search, searchUnwrapped } from './search.js';
import { splice } from './splice.js';
import { type Edit, Misfit, type Span } from './types.js';

/** Makes edits as an erratum would: each on the result of the last, and all or none. The blocks are never changed. */
export const editCode = (blocks: CodeBlock[], edits: CodeEdit[]): CodeBlock[] | Misfit =>
  editBlocks(blocks, edits.map(compileEdit), true);

/** `expected` says that the edits were written for this very code, so a regular expression may try it unwrapped. */
export function editBlocks(blocks: CodeBlock[], edits: Edit[], expected = false): CodeBlock[] | Misfit {
  let result = blocks;
  for (const edit of edits) {
    const findWith = (find: typeof search): { text: string; index: number; span: Span }[] =>
      result.flatMap(({ text }, index) => find(text, edit.find, edit.through).map((span) => ({ text, index, span })));
    let found = findWith(search);
    if (found.length === 0 && expected && edit.kind === 'regex') found = findWith(searchUnwrapped);
    if (found.length === 0 && edit.optional) continue;
    if (found.length > 1 && edit.match === undefined) {
      const inCode = found.filter(({ text, span }) => !inComment(text, span.start));
      if (inCode.length === 1) found = inCode;
    }
    const chosen = choose(found, edit);
    if (chosen instanceof Misfit) {
      if (edit.optional && chosen.kind === 'absent') continue;
      return chosen;
    }
    result = [...result];
    for (const { text, index, span } of chosen.toReversed()) {
      if (!isMade(text, span, edit, edits)) result[index] = splice(result[index]!, span, edit);
    }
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
