import { enumKey, type Expression, parseBlock, ParseError, type SpecTable } from '../spec/index.js';
import { evaluate } from './evaluate/expressions.js';
import type { Scope } from './evaluate/scope.js';
import type { Task } from './task.js';
import { HostObject, type Value } from './values/value.js';

const wordsOf = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])|[_\s]+/g, ' ').toLowerCase();

/** The column that a field of a test case names. `expected_path` is also "Expected path in request", if no other starts so. */
export function columnNamed(titles: string[], name: string): string | undefined {
  const longer = titles.filter((title) => wordsOf(title).startsWith(`${wordsOf(name)} `));
  return titles.find((title) => enumKey(title) === enumKey(name)) ?? (longer.length === 1 ? longer[0] : undefined);
}

/** One row of a table. `test_case.expected_body` is the column "Expected body". */
class Row extends HostObject {
  readonly typeName = 'This table of test cases';

  constructor(
    private readonly cells: Map<string, () => Task<Value>>,
    private readonly titles: string[],
  ) {
    super();
  }

  get(name: string): Task<Value> | undefined {
    const title = columnNamed(this.titles, name);
    return title === undefined ? undefined : this.cells.get(enumKey(title))?.();
  }
}

function parsed(text: string, file: string, line: number): Expression | undefined {
  try {
    const [statement, ...more] = parseBlock({ file, line, heading: '', text: `cell = ${text}` });
    return statement?.kind === 'assign' && more.length === 0 ? statement.value : undefined;
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

const valueKinds = ['literal', 'template', 'list', 'map', 'call', 'duration'];

/** A cell is a literal if it reads as one, `(none)` if it is absent, and otherwise its text. */
function* cellValue(scope: Scope, cell: string, file: string, line: number): Task<Value> {
  if (/^\((none|empty|absent)\b.*\)$/.test(cell)) return null;
  const code = /^`([^`]*)`(?: \(default\))?$/.exec(cell)?.[1];
  const expression = parsed(code ?? cell, file, line);
  const usable =
    expression && (code === undefined ? expression.kind === 'literal' : valueKinds.includes(expression.kind));
  return usable ? yield* evaluate(scope, expression) : (code ?? cell);
}

/** The table that `test_cases` means: the one under a "Test Cases" heading, or else the only one with an ID column. */
export function casesTable(tables: SpecTable[]): SpecTable | undefined {
  return (
    tables.find(({ heading }) => /^test cases/i.test(heading)) ?? tables.find(({ columns }) => columns[0] === 'ID')
  );
}

export function testCases(scope: Scope, table: SpecTable, file: string): Value[] {
  return table.rows.map(({ line, cells }) => {
    const columns = table.columns.map((column, index): [string, () => Task<Value>] => {
      // A cell is evaluated once, since it may hold `random_id()`.
      let value: Value | undefined;
      return [
        enumKey(column.replace(/`/g, '')),
        function* () {
          return value === undefined ? (value = yield* cellValue(scope, cells[index] ?? '', file, line)) : value;
        },
      ];
    });
    return new Row(
      new Map(columns),
      table.columns.map((column) => column.replace(/`/g, '')),
    );
  });
}
