import type { PointData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { clauseColumns, clauseLink, clauseLinks, clauseRow, clauseTags, clauseText } from '../parts/clause-parts.js';
import { empty, facts, heading, table } from '../parts/layout.js';
import { testColumns, testRow } from '../parts/test-parts.js';
import { href } from '../route.js';
import { data, pointById, testsAt } from '../store.js';

export function clauseView(params: URLSearchParams): Child {
  const point = pointById.get(params.get('id') ?? '');
  if (!point) return [heading('No such clause'), empty(`This report has no clause ${params.get('id') ?? ''}.`)];
  const children = data.points.filter((each) => each.parent === point.id);
  const replaces = data.points.filter((each) => each.successors.includes(point.id)).map((each) => each.id);
  const absent = data.hasCatalogue ? 'No features spec has this point.' : 'The features specs were not found.';
  const tests = testsAt(point.tests).map((test) => testRow(test));
  return [
    breadcrumbs(point),
    heading([point.id, clauseTags(point)]),
    h(
      'div',
      { class: 'panel clause' },
      point.catalogued ? h('p', {}, clauseText(point.text)) : h('p', { class: 'muted' }, absent),
      facts([
        ['Replaced by', clauseLinks(point.successors)],
        ['Replaces', clauseLinks(replaces)],
      ]),
    ),
    h('h2', {}, 'Tests'),
    tests.length > 0 ? table('Tests', testColumns(), tests) : empty('No test in these results names this clause.'),
    children.length > 0 && h('h2', {}, 'Sub-clauses'),
    children.length > 0 &&
      table(
        'Sub-clauses',
        clauseColumns(),
        children.map((child) => clauseRow(child)),
      ),
  ];
}

function breadcrumbs({ area, parent }: PointData): HTMLElement {
  const ancestors: string[] = [];
  for (let id = parent; id && !ancestors.includes(id); id = pointById.get(id)?.parent) ancestors.unshift(id);
  const first = h('a', { href: href('clauses', { area }) }, area);
  return h(
    'nav',
    { class: 'crumbs', 'aria-label': 'Breadcrumbs' },
    first,
    ancestors.map((id) => [' › ', clauseLink(id)]),
  );
}
