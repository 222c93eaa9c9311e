import type { PointData, TestData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { figure, share } from '../format.js';
import { href } from '../route.js';
import { areas } from '../store.js';
import { type ChosenSdk, chosenSdks } from './filters.js';
import { meter, row, table } from './layout.js';
import { isFailing, isPassing } from './status.js';

/** The least share of passing tests for each shade, best first. */
const bands = [
  { from: 1, name: 'all' },
  { from: 0.9, name: '90% or more' },
  { from: 0.75, name: '75% or more' },
  { from: 0.5, name: '50% or more' },
  { from: 0, name: 'under 50%' },
];

const undecided = ['blocked', 'unsupported', 'spec-error', 'error', 'not-run'];

export function heatMap(withClauses: boolean): HTMLElement {
  const sdks = chosenSdks();
  const columns = ['Area', ...(withClauses ? ['Clauses with a test'] : []), ...sdks.map((sdk) => sdk.label)];
  const tested = [...areas].filter(([, { tests }]) => tests.length > 0);
  const rows = tested.flatMap(([area, { points, tests }], index) => {
    const [part, name] = splitArea(area);
    const opensPart = part && part !== tested[index - 1]?.[0].split(': ')[0];
    const link = h(
      'a',
      { href: href(points.length > 0 ? 'clauses' : 'tests', { area }), class: part && 'nested' },
      name,
    );
    return [
      ...(opensPart ? [h('tr', { class: 'part' }, h('td', { colspan: columns.length }, part))] : []),
      row(link, [...(withClauses ? [clausesTested(points)] : []), ...sdks.map((sdk) => heatCell(area, tests, sdk))]),
    ];
  });
  return h('div', { class: sdks.length > 4 ? 'heat crowded' : 'heat' }, table('Heat map', columns, rows));
}

/** An area such as `REST client library: Auth` is a section within a part of the spec. */
function splitArea(area: string): (string | undefined)[] {
  const at = area.indexOf(': ');
  return at < 0 ? [undefined, area] : [area.slice(0, at), area.slice(at + 2)];
}

export function heatLegend(): HTMLElement {
  const items = bands.map(({ name }, band) => h('li', {}, h('i', { class: `band-${band}` }), name));
  return h(
    'ul',
    { class: 'legend', 'aria-label': 'Legend' },
    h('li', {}, 'Decided tests that pass:'),
    items,
    h('li', {}, '+ undecided'),
    h('li', {}, '✕ fail or deviation'),
  );
}

function clausesTested(points: PointData[]): Child {
  const live = points.filter((point) => point.live);
  const tested = live.filter((point) => point.tests.length > 0).length;
  const bar = meter([
    ['tested', tested],
    ['rest', live.length - tested],
  ]);
  return live.length > 0 && h('span', { class: 'tested-share' }, bar, `${figure(tested)}/${figure(live.length)}`);
}

/** A share is of the tests that the SDK decided. The others are counted beside it, and leave its colour alone. */
function heatCell(area: string, tests: TestData[], { id, index, label, run }: ChosenSdk): HTMLElement {
  const statuses = tests.map((test) => test.statuses[index] ?? 'not-run');
  const count = (wanted: string): number => statuses.filter((status) => status === wanted).length;
  const cell = (shade: string, meaning: string, content: HTMLElement[]): HTMLElement => {
    const title = `${label}, ${area}: ${meaning}`;
    const link = href('tests', { area, sdk: id });
    return h('a', { class: `cell ${shade}`, href: link, title }, content, h('span', { class: 'spoken' }, `. ${title}`));
  };
  if (!run) {
    const text = `${count('translated')} of ${tests.length} translated`;
    const total = h('span', { class: 'fraction' }, `/${tests.length}`);
    return cell('band-translated', text, [h('span', {}, count('translated'), total, ' translated')]);
  }
  const [passed, failing] = [statuses.filter(isPassing).length, statuses.filter(isFailing).length];
  const decided = passed + failing;
  const apart = undecided.filter((status) => count(status) > 0).sort((a, b) => count(b) - count(a));
  const rest = apart.map((status) => `${count(status)} ${status}`);
  if (decided === 0) return cell('band-none', rest.join(', '), [h('span', {}, apart[0])]);
  const adapted = count('adapted') > 0 ? ` (${count('adapted')} adapted)` : '';
  const meaning = [`${passed} of ${decided} pass${adapted}`, `${failing} fail`, ...rest].join(', ');
  return cell(`band-${bands.findIndex(({ from }) => passed >= from * decided)}`, meaning, [
    h('b', {}, share(passed, decided)),
    h('span', { class: 'fraction' }, `${passed}/${decided}`),
    h('span', { class: 'apart' }, apart.length > 0 && `+${tests.length - decided}`),
    h('span', { class: 'failures' }, failing > 0 && `✕ ${failing}`),
  ]);
}
