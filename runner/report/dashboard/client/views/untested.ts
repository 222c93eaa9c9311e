import type { Child } from '../dom.js';
import { clauseSearchText, clauseSummary } from '../parts/clause-parts.js';
import { filteredList } from '../parts/filtered-list.js';
import { optionsOf, pointArea } from '../parts/filters.js';
import { empty, heading, row } from '../parts/layout.js';
import { data } from '../store.js';

export const untested = data.points.filter((point) => point.live && point.tests.length === 0);

export function untestedView(): Child {
  const title = heading('Untested clauses', 'Live clauses that no test in these results names.');
  if (!data.hasCatalogue) {
    return [title, empty('Unknown: the features specs were not found. Name them with uts report --features FILE.')];
  }
  if (untested.length === 0) return [title, empty('Every live clause has a test.')];
  return [
    title,
    filteredList({
      noun: 'clause',
      items: untested,
      searchText: clauseSearchText,
      filters: [
        pointArea,
        {
          name: 'kind',
          label: 'Kind',
          options: optionsOf(['mandatory', 'optional']),
          keeps: (point, kind) => point.optional === (kind === 'optional'),
        },
      ],
      columns: () => ['Clause', 'Area'],
      row: (point) => row(clauseSummary(point), [point.area]),
    }),
  ];
}
