/** @import { TestData } from '../../types.js' */
import { h } from '../dom.js';
import { href } from '../route.js';
import { data, detailOf } from '../store.js';
import { chosenSdks } from './filters.js';
import { row } from './layout.js';
import { chip } from './status.js';

/** @param {TestData} test */
export function testSummary({ id, title }) {
  return [h('a', { class: 'id', href: href('test', { id }) }, id), title && h('span', { class: 'sub' }, title)];
}

/** @param {URLSearchParams} [params] */
export function testColumns(params) {
  const sdks = chosenSdks(params);
  return ['Test', ...sdks.map((sdk) => sdk.label), ...(sdks.length === 1 ? ['Reason'] : [])];
}

/**
 * With one SDK there is room for its reason.
 * @param {TestData} test
 * @param {URLSearchParams} [params]
 */
export function testRow(test, params) {
  const sdks = chosenSdks(params);
  const chips = sdks.map(({ index }) => chip(test.statuses[index] ?? 'not-run'));
  const reasons = sdks.length === 1 ? sdks.map(({ index }) => reasonCell(reasonOf(test, index))) : [];
  return row(testSummary(test), [...chips, ...reasons]);
}

/** @param {string} reason */
export function reasonCell(reason) {
  return h('span', { class: 'reason clamp' }, reason.slice(0, 600));
}

/**
 * @param {TestData} test
 * @param {number} sdk
 */
export function reasonOf(test, sdk) {
  const detail = test.statuses[sdk] === 'pass' ? undefined : detailOf(test, sdk);
  return detail?.reason ?? detail?.failure?.message ?? '';
}

/** @param {TestData} test */
export function testSearchText(test) {
  const reasons = data.sdks.map((_, sdk) => reasonOf(test, sdk));
  return [test.id, test.title, test.file, ...test.specPoints, ...reasons].join(' ');
}
