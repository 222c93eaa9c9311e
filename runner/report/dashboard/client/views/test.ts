import { type Child, h } from '../dom.js';
import { clauseLinks } from '../parts/clause-parts.js';
import { empty, facts, heading } from '../parts/layout.js';
import { sourceSections } from '../parts/source.js';
import { verdictCard } from '../parts/verdict.js';
import { data, testById } from '../store.js';

export function testView(params: URLSearchParams): Child {
  const test = testById.get(params.get('id') ?? '');
  if (!test) return [heading('No such test'), empty(`This report has no test ${params.get('id') ?? ''}.`)];
  return [
    heading(h('span', { class: 'id' }, test.id), test.title),
    facts([
      ['Spec', h('code', {}, `${test.file}:${test.line}`)],
      ['Tier', test.tier],
      ['Clauses', clauseLinks(test.specPoints)],
    ]),
    ...data.sdks.map((_, sdk) => verdictCard(test, sdk)),
    sourceSections(test),
  ];
}
