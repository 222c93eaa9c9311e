import type { TestData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { filteredList } from '../parts/filtered-list.js';
import { testArea, testTier } from '../parts/filters.js';
import { empty, heading, row } from '../parts/layout.js';
import { reasonCell, reasonOf, testSearchText, testSummary } from '../parts/test-parts.js';
import { data, detailOf } from '../store.js';

export const specErrors = data.tests.filter((test) => test.statuses.includes('spec-error'));

export function specErrorsView(): Child {
  return [
    heading('Spec errors', 'Tests that cannot be run or cannot be right. They are for the spec’s maintainers to fix.'),
    specErrors.length === 0
      ? empty('No test is a spec error.')
      : filteredList({
          noun: 'test',
          items: specErrors,
          searchText: testSearchText,
          filters: [testArea, testTier],
          columns: () => ['Test', 'Reason'],
          row: specErrorRow,
        }),
  ];
}

function specErrorRow(test: TestData): HTMLElement {
  const sdks = test.statuses.flatMap((status, sdk) => (status === 'spec-error' ? sdk : []));
  const reasons = [...new Set(sdks.map((sdk) => reasonOf(test, sdk)))];
  const { file, line } = detailOf(test, sdks[0] ?? 0)?.failure ?? test;
  return row(testSummary(test), [[...reasons.map(reasonCell), h('span', { class: 'sub id' }, `${file}:${line}`)]]);
}
