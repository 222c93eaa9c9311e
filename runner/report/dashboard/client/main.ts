import { type Child, h, setChildren } from './dom.js';
import { figure } from './format.js';
import { noticeList } from './parts/notices.js';
import { currentParams, href } from './route.js';
import { data } from './store.js';
import { themeButton } from './theme.js';
import { causesView, causeView } from './views/causes.js';
import { clauseView } from './views/clause.js';
import { clausesView } from './views/clauses.js';
import { overviewView } from './views/overview.js';
import { specErrors, specErrorsView } from './views/spec-errors.js';
import { suspectsView } from './views/suspects.js';
import { testView } from './views/test.js';
import { testsView } from './views/tests.js';
import { trendView } from './views/trend.js';
import { untested, untestedView } from './views/untested.js';

type View = { name: string; render: (params: URLSearchParams) => Child; tab?: string; under?: string; count?: number };

const overview: View = { name: 'overview', tab: 'Overview', render: overviewView };

const views: View[] = [
  overview,
  { name: 'clauses', tab: 'Clauses', render: clausesView },
  { name: 'clause', under: 'clauses', render: clauseView },
  { name: 'tests', tab: 'Tests', count: data.tests.length, render: testsView },
  { name: 'test', under: 'tests', render: testView },
  { name: 'causes', tab: 'Causes', count: data.causes.length, render: causesView },
  { name: 'cause', under: 'causes', render: causeView },
  { name: 'untested', tab: 'Untested', count: data.hasCatalogue ? untested.length : undefined, render: untestedView },
  { name: 'spec-errors', tab: 'Spec errors', count: specErrors.length, render: specErrorsView },
  { name: 'suspects', tab: 'Likely spec faults', count: data.suspects.length, render: suspectsView },
  { name: 'trend', tab: data.trends.length > 0 ? 'Trend' : undefined, render: trendView },
];

const nav = h('nav', { 'aria-label': 'Views' });
const main = h('main', { tabindex: -1 });
const skip = h('button', { type: 'button', class: 'skip' }, 'Skip to content');
skip.addEventListener('click', () => main.focus());
const brand = h('a', { class: 'brand', href: href('overview') }, h('b', {}, 'UTS'), ' conformance');
document.body.append(skip, h('header', {}, h('div', { class: 'bar' }, brand, nav, themeButton())), main);

function render(): void {
  const params = currentParams();
  const view = views.find(({ name }) => name === params.get('view')) ?? overview;
  const tabs = views.map(({ name, tab, count }) => {
    const attributes = { href: href(name), 'aria-current': name === (view.under ?? view.name) && 'page' };
    return tab && h('a', attributes, tab, count !== undefined && [' ', h('span', { class: 'count' }, figure(count))]);
  });
  setChildren(nav, tabs);
  const current = nav.querySelector<HTMLElement>('[aria-current]');
  if (current) nav.scrollLeft = current.offsetLeft - nav.clientWidth / 2 + current.clientWidth / 2;
  setChildren(main, noticeList('warning'), view.render(params));
  document.title = `${main.querySelector('h1')?.textContent} · UTS conformance`;
}

addEventListener('hashchange', () => {
  render();
  main.focus({ preventScroll: true });
  scrollTo(0, history.state?.scrolledTo ?? 0);
});

// Back returns to the place in a list from which the reader left it.
history.scrollRestoration = 'manual';
addEventListener('click', ({ target }) => {
  if (target instanceof Element && target.closest('a')) history.replaceState({ scrolledTo: scrollY }, '');
});

addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  if (!main.querySelector('input')) {
    history.pushState(null, '', href('tests'));
    render();
  }
  main.querySelector('input')?.focus();
});

render();
