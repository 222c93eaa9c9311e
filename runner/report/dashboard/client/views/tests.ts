import type { Child } from '../dom.js';
import { filteredList } from '../parts/filtered-list.js';
import { testArea, testTier, verdictFilters } from '../parts/filters.js';
import { heading } from '../parts/layout.js';
import { testColumns, testRow, testSearchText } from '../parts/test-parts.js';
import { data } from '../store.js';

export function testsView(): Child {
  return [
    heading('Tests', 'Search by Test ID, title, file, spec point or reason.'),
    filteredList({
      noun: 'test',
      items: data.tests,
      searchText: testSearchText,
      filters: [testArea, testTier, ...verdictFilters(data.tests, (test) => test.statuses)],
      columns: testColumns,
      row: testRow,
    }),
  ];
}
