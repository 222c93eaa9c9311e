import type { PointData, TestData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { figure, share } from '../format.js';
import { href } from '../route.js';
import { areas } from '../store.js';
import { type ChosenSdk, chosenSdks } from './filters.js';
import { meter, row, table } from './layout.js';
import { isFailing } from './status.js';

/** The least share of passing tests for each shade, best first. */
const bands = [
  { from: 1, name: 'all' },
  { from: 0.9, name: '90% or more' },
  { from: 0.75, name: '75% or more' },
  { from: 0.5, name: '50% or more' },
  { from: 0, name: 'under 50%' },
];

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
    h('li', {}, 'Tests that pass:'),
    items,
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

/** A share is of all the area's tests, so one that an SDK did not run counts against it. */
function heatCell(area: string, tests: TestData[], { id, index, label, run }: ChosenSdk): HTMLElement {
  const statuses = tests.map((test) => test.statuses[index] ?? 'not-run');
  const count = (wanted: string): number => statuses.filter((status) => status === wanted).length;
  const cell = (shade: string, meaning: string, content: HTMLElement[]): HTMLElement => {
    const title = `${label}, ${area}: ${meaning}`;
    return h(
      'a',
      { class: `cell ${shade}`, href: href('tests', { area, sdk: id }), title, 'aria-label': title },
      content,
    );
  };
  if (!run) {
    const text = `${count('translated')} of ${tests.length} translated`;
    const total = h('span', { class: 'fraction' }, `/${tests.length}`);
    return cell('band-translated', text, [h('span', {}, count('translated'), total, ' translated')]);
  }
  const untried = ['unsupported', 'not-run', 'spec-error'].filter((status) => count(status) > 0);
  if (statuses.every((status) => untried.includes(status))) {
    const meaning = untried.map((status) => `${count(status)} ${status}`).join(', ');
    return cell('band-none', meaning, [h('span', {}, untried[0])]);
  }
  const [passed, failing] = [count('pass'), statuses.filter(isFailing).length];
  const meaning = `${passed} of ${tests.length} pass, ${failing} fail, ${count('not-run')} not run`;
  return cell(`band-${bands.findIndex(({ from }) => passed >= from * tests.length)}`, meaning, [
    h('b', {}, share(passed, tests.length)),
    h('span', { class: 'fraction' }, `${passed}/${tests.length}`),
    h('span', { class: 'failures' }, failing > 0 && `✕ ${failing}`),
  ]);
}
