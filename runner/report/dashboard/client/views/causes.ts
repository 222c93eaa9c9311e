import type { CauseData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { counted, figure } from '../format.js';
import { clauseLinks } from '../parts/clause-parts.js';
import { filteredList } from '../parts/filtered-list.js';
import { testArea } from '../parts/filters.js';
import { empty, facts, heading, row, table } from '../parts/layout.js';
import { causeLink, reasonCell, reasonOf, testSummary } from '../parts/test-parts.js';
import { chip } from '../parts/status.js';
import { data, testsAt } from '../store.js';

const clausesShown = 6;

export function causesView(): Child {
  const title = heading(
    'Causes',
    'Failures by cause, widest first. A fix unlocks at most that many tests: some will then meet another fault.',
  );
  if (data.causes.length === 0) return [title, empty('No test fails.')];
  return [
    title,
    filteredList({
      noun: 'cause',
      items: data.causes,
      searchText: (cause) => [cause.title, ...cause.specPoints, ...testsAt(cause.tests).map(({ id }) => id)].join(' '),
      filters: [
        {
          ...testArea,
          keeps: (cause, area, params) => testsAt(cause.tests).some((test) => testArea.keeps(test, area, params)),
        },
        {
          name: 'sdk',
          label: 'SDK',
          options: data.sdks.flatMap((sdk) => (sdk.run ? [[sdk.id, sdk.label]] : [])),
          keeps: (cause, id) => data.sdks[cause.sdk]?.id === id,
        },
      ],
      columns: () => ['Cause', 'SDK', 'Would unlock', 'Clauses'],
      row: causeRow,
    }),
  ];
}

function causeRow(cause: CauseData): HTMLElement {
  const { sdk, title, listed, tests, blocked, specPoints } = cause;
  const more = specPoints.length - clausesShown;
  return row(
    [causeLink(cause, title.slice(0, 300)), !listed && [' ', h('span', { class: 'tag' }, 'not in a baseline')]],
    [
      h('span', { class: 'muted' }, data.sdks[sdk]?.label),
      h(
        'span',
        { class: 'unlocks' },
        h('b', {}, counted(tests.length, 'test')),
        blocked > 0 && h('span', { class: 'sub' }, `${figure(blocked)} of other clauses`),
      ),
      [clauseLinks(specPoints.slice(0, clausesShown)), more > 0 && h('span', { class: 'sub' }, `and ${more} more`)],
    ],
  );
}

export function causeView(params: URLSearchParams): Child {
  const cause = data.causes.find(
    ({ sdk, tests }) =>
      data.sdks[sdk]?.id === params.get('sdk') && testsAt(tests).some(({ id }) => id === params.get('test')),
  );
  if (!cause) return [heading('No such cause'), empty('That test does not fail on that SDK in this report.')];
  const { sdk, title, listed, tests, specPoints } = cause;
  const label = data.sdks[sdk]?.label ?? '';
  const rows = testsAt(tests).map((test) =>
    row(testSummary(test), [chip(test.statuses[sdk] ?? 'not-run'), reasonCell(reasonOf(test, sdk))]),
  );
  return [
    heading(title.slice(0, 300), `Stops ${counted(tests.length, 'test')} on ${label}.`),
    facts([
      [
        'Grouped by',
        listed ? 'Their entry in the deviations file' : 'The likeness of their failures, which is a guess',
      ],
      ['Clauses', clauseLinks(specPoints)],
    ]),
    h('h2', {}, 'Tests'),
    table('Tests', ['Test', label, 'Reason'], rows),
  ];
}
