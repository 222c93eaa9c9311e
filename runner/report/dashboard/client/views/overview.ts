import type { CellStatus, SdkData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { counted, dateTime, figure, share } from '../format.js';
import { heatLegend, heatMap } from '../parts/heat-map.js';
import { facts, heading, meter } from '../parts/layout.js';
import { noticeList } from '../parts/notices.js';
import { chip, runStatuses } from '../parts/status.js';
import { href } from '../route.js';
import { areas, data } from '../store.js';

export function overviewView(): Child {
  const shares = data.reach.map(({ file, live, tested }) => `${figure(tested)} of ${figure(live)} in ${file}`);
  const reach = data.hasCatalogue
    ? `Live clauses with a test: ${shares.join(', ')}.`
    : `They name ${counted(data.points.length, 'spec point')}.`;
  return [
    heading('Overview', `${counted(data.tests.length, 'test')}. ${reach}`),
    h('div', { class: 'cards' }, data.sdks.map(sdkCard)),
    noticeList('note'),
    questions(),
    h('div', { class: 'section-head' }, h('h2', {}, 'By area'), heatLegend()),
    heatMap(data.hasCatalogue),
    areasWithoutTests(),
  ];
}

/** Ways in to what a reader asks first. */
function questions(): Child {
  const [widest] = data.causes;
  const compared = data.sdks.filter((sdk) => sdk.run).length > 1;
  const pill = (link: string, text: string): HTMLElement => h('a', { class: 'pill', href: link }, text);
  return (
    widest &&
    h(
      'p',
      { class: 'links questions' },
      compared && pill(href('tests', { compare: 'differ' }), 'Where do the SDKs differ?'),
      pill(href('causes'), 'Which fix would unlock the most tests?'),
    )
  );
}

function sdkCard({ id, label, total, revisions, run, translated = 0 }: SdkData): HTMLElement {
  const good = run ? run.counts.pass : translated;
  const score = h(
    'p',
    { class: 'score' },
    h('b', {}, figure(good)),
    ` of ${figure(total)} ${run ? 'pass' : 'translated'} `,
    h('span', { class: 'share' }, share(good, total)),
  );
  const parts: [CellStatus, number][] = run
    ? runStatuses.map((status) => [status, run.counts[status]])
    : [
        ['translated', translated],
        ['untranslated', total - translated],
      ];
  const links = parts.map(
    ([status, count]) => count > 0 && h('a', { href: href('tests', { sdk: id, status }) }, chip(status, figure(count))),
  );
  return h(
    'section',
    { class: 'panel card', 'aria-label': label },
    h(
      'h2',
      {},
      label,
      run?.caveats.map((caveat) => [' ', h('span', { class: 'tag caveat' }, caveat)]),
    ),
    score,
    meter(parts),
    h('p', { class: 'links' }, links),
    facts([
      ['Passes', run && `${figure(run.passedAsWritten)} as written, ${figure(good - run.passedAsWritten)} with errata`],
      ['Flaky', Boolean(run?.flaky) && `${counted(run?.flaky ?? 0, 'test')} passed only on a retry`],
      ['SDK', run?.origin],
      ['Service', run?.service],
      ['Specs', revisions.join(', ')],
      ['Run', run ? run.startedAt && dateTime(run.startedAt) : 'never: known from an audit only'],
    ]),
  );
}

function areasWithoutTests(): Child {
  const links = [...areas].flatMap(([area, { points, tests }]) => {
    const live = points.filter((point) => point.live).length;
    if (tests.length > 0 || live === 0) return [];
    return h('a', { class: 'pill', href: href('untested', { area }) }, area, ' ', h('span', { class: 'count' }, live));
  });
  const title = h('div', { class: 'section-head' }, h('h2', {}, 'Areas with no test in these results'));
  return links.length > 0 && h('section', {}, title, h('p', { class: 'links' }, links));
}
