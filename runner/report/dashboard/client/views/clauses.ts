import type { Child } from '../dom.js';
import type { PointData } from '../../types.js';
import { clauseColumns, clauseRow, clauseSearchText } from '../parts/clause-parts.js';
import { filteredList } from '../parts/filtered-list.js';
import { optionsOf, pointArea, verdictFilters } from '../parts/filters.js';
import { heading } from '../parts/layout.js';
import { data } from '../store.js';

const kinds: Map<string, (point: PointData) => boolean> = new Map([
  ['tested', (point) => point.tests.length > 0],
  ['live', (point) => point.live],
  ['optional', (point) => point.optional],
  ['retired', (point) => point.retired],
]);

export function clausesView(): Child {
  return [
    heading('Clauses', 'An SDK passes a clause only when it passes every test that names the clause.'),
    filteredList({
      noun: 'clause',
      items: data.points,
      searchText: clauseSearchText,
      filters: [
        pointArea,
        {
          name: 'kind',
          label: 'Kind',
          options: optionsOf(kinds.keys()),
          keeps: (point, kind) => kinds.get(kind)?.(point) ?? false,
        },
        ...verdictFilters(data.points, (point) => point.cells.map(([status]) => status)),
      ],
      columns: clauseColumns,
      row: clauseRow,
    }),
  ];
}
