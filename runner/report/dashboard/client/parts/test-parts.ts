import type { CauseData, TestData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { href } from '../route.js';
import { data, detailOf, testsAt } from '../store.js';
import { chosenSdks } from './filters.js';
import { row } from './layout.js';
import { chip } from './status.js';

export function testSummary({ id, title }: TestData): Child {
  return [h('a', { class: 'id', href: href('test', { id }) }, id), title && h('span', { class: 'sub' }, title)];
}

export function testColumns(params?: URLSearchParams): string[] {
  const sdks = chosenSdks(params);
  return ['Test', ...sdks.map((sdk) => sdk.label), ...(sdks.length === 1 ? ['Reason'] : [])];
}

/** With one SDK there is room for its reason. */
export function testRow(test: TestData, params?: URLSearchParams): HTMLElement {
  const sdks = chosenSdks(params);
  const chips = sdks.map(({ index }) => [
    chip(test.statuses[index] ?? 'not-run'),
    test.flaky?.includes(index) && h('span', { class: 'tag caveat' }, 'flaky'),
  ]);
  const reasons = sdks.length === 1 ? sdks.map(({ index }) => reasonCell(reasonOf(test, index))) : [];
  return row(testSummary(test), [...chips, ...reasons]);
}

export function reasonCell(reason: string): HTMLElement {
  return h('span', { class: 'reason clamp' }, reason.slice(0, 600));
}

export function reasonOf(test: TestData, sdk: number): string {
  const detail = test.statuses[sdk] === 'pass' ? undefined : detailOf(test, sdk);
  return detail?.reason ?? detail?.failure?.message ?? '';
}

export function testSearchText(test: TestData): string {
  const reasons = data.sdks.map((_, sdk) => reasonOf(test, sdk));
  return [test.id, test.title, test.file, ...test.specPoints, ...reasons].join(' ');
}

/** A cause's page is named by one of its tests, so that the link outlives a change of wording. */
export function causeLink({ sdk, tests }: CauseData, text: string): HTMLElement {
  return h(
    'a',
    { class: 'cause', href: href('cause', { sdk: data.sdks[sdk]?.id, test: testsAt(tests)[0]?.id }) },
    text,
  );
}
