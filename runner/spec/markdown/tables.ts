import type { SpecTable } from '../types.js';

/** The GitHub-style tables in a paragraph whose first line is Markdown line `firstLine`. */
export function tablesIn(lines: string[], firstLine: number): Omit<SpecTable, 'heading'>[] {
  const delimiter = lines.findIndex(
    (line, index) => index > 0 && line.includes('|') && cellsOf(line).every((cell) => /^:?-+:?$/.test(cell)),
  );
  if (delimiter < 0) return [];
  const columns = cellsOf(lines[delimiter - 1] ?? '');
  const rows = lines
    .map((text, index) => ({ text, line: firstLine + index }))
    .filter(({ text }, index) => index > delimiter && text.includes('|'))
    .map(({ text, line }) => {
      const cells = cellsOf(text);
      while (cells.length < columns.length) cells.push('');
      return { line, cells };
    });
  return [{ line: firstLine + delimiter - 1, columns, rows }];
}

function cellsOf(line: string): string[] {
  return line
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim().replaceAll('\\|', '|'));
}
