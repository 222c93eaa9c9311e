import { type Child, h } from '../dom.js';
import { filteredList } from '../parts/filtered-list.js';
import { testArea, testTier } from '../parts/filters.js';
import { empty, heading } from '../parts/layout.js';
import { testColumns, testRow, testSearchText } from '../parts/test-parts.js';
import { data, testsAt } from '../store.js';

export function suspectsView(): Child {
  const title = heading(
    'Likely spec faults',
    'Tests that fail on every SDK that can run them, and on two at least. Suspect the spec first.',
  );
  if (data.suspects.length === 0) {
    const compared = data.sdks.filter((sdk) => sdk.run).length > 1;
    return [title, empty(compared ? 'No test fails on every SDK.' : 'This view needs results from two SDKs or more.')];
  }
  const sameLine = new Set(testsAt(data.suspects.flatMap((suspect) => (suspect.sameLine ? suspect.test : []))));
  const tests = testsAt(data.suspects.map((suspect) => suspect.test));
  return [
    title,
    filteredList({
      noun: 'test',
      items: tests.toSorted((a, b) => Number(sameLine.has(b)) - Number(sameLine.has(a))),
      searchText: testSearchText,
      filters: [testArea, testTier],
      columns: () => [...testColumns(), 'Failing line'],
      row(test) {
        const element = testRow(test);
        element.append(h('td', {}, sameLine.has(test) ? h('b', {}, 'the same') : 'differs'));
        return element;
      },
    }),
  ];
}
