import { h, setChildren } from '../dom.js';
import { counted, figure } from '../format.js';
import { currentParams, setParam } from '../route.js';
import { empty, table } from './layout.js';

/** A drop-down list whose choice is the URL's parameter `name`. */
export interface Filter<T> {
  name: string;
  label: string;
  options: [value: string, text: string][];
  keeps: (item: T, value: string, params: URLSearchParams) => boolean;
}

export interface List<T> {
  noun: string;
  items: T[];
  searchText: (item: T) => string;
  filters: Filter<T>[];
  columns: (params: URLSearchParams) => string[];
  row: (item: T, params: URLSearchParams) => HTMLElement;
}

const pageSize = 50;

/** A table with a search box and filters, all kept in the URL. It draws a page of rows at a time, to stay instant. */
export function filteredList<T>(list: List<T>): HTMLElement {
  const tally = h('p', { class: 'tally', role: 'status' });
  const results = h('div');
  let texts: string[] | undefined;

  const matching = (params: URLSearchParams): T[] => {
    const words = (params.get('q') ?? '').toLowerCase().split(/\s+/).filter(Boolean);
    if (words.length > 0) texts ??= list.items.map((item) => list.searchText(item).toLowerCase());
    const chosen = list.filters.map((filter) => ({ filter, value: params.get(filter.name) }));
    return list.items.filter(
      (item, index) =>
        words.every((word) => texts?.[index]?.includes(word)) &&
        chosen.every(({ filter, value }) => !value || filter.keeps(item, value, params)),
    );
  };

  const draw = (): void => {
    const params = currentParams();
    const items = matching(params);
    const limit = Math.max(pageSize, Number(params.get('rows')) || 0);
    const rows = items.slice(0, limit).map((item) => list.row(item, params));
    const more = h('button', { type: 'button', class: 'more' }, `Show more (${figure(items.length - limit)} left)`);
    more.addEventListener('click', () => {
      setParam('rows', String(limit * 3));
      draw();
      results.querySelectorAll('tbody tr')[limit]?.querySelector('a')?.focus();
    });
    tally.textContent = `${figure(items.length)} of ${counted(list.items.length, list.noun)}`;
    setChildren(
      results,
      rows.length > 0 ? table(`${list.noun}s`, list.columns(params), rows) : empty('Nothing matches.'),
      items.length > limit && more,
    );
  };

  const chosen = list.filters.filter(({ name }) => currentParams().get(name)).length;
  const choices = h('div', { class: 'choices', id: 'choices' }, list.filters.map(dropDown));
  // Shown only on a phone, where the drop-down lists would push the first row off the screen.
  const toggle = h(
    'button',
    { type: 'button', class: 'toggle', 'aria-expanded': 'false', 'aria-controls': 'choices' },
    chosen > 0 ? `Filters (${chosen})` : 'Filters',
  );
  toggle.addEventListener('click', () => toggle.setAttribute('aria-expanded', String(toggle.ariaExpanded !== 'true')));
  const form = h('div', { class: 'filters', role: 'search' }, searchBox(), toggle, choices, tally);
  form.addEventListener('input', ({ target }) => {
    if (!(target instanceof HTMLInputElement || target instanceof HTMLSelectElement)) return;
    if (currentParams().has('rows')) setParam('rows', '');
    setParam(target.name, target.value);
    draw();
  });
  draw();
  return h('div', {}, form, results);
}

function searchBox(): HTMLElement {
  const value = currentParams().get('q') ?? '';
  const input = h('input', { type: 'search', name: 'q', value, placeholder: 'Press / to search', autocomplete: 'off' });
  return h('label', { class: 'search' }, h('span', {}, 'Search'), input);
}

function dropDown<T>({ name, label, options }: Filter<T>): HTMLElement {
  const chosen = currentParams().get(name) ?? '';
  // A link from another report may name a choice that this one lacks. It stays visible, as it still filters.
  const stray = chosen && !options.some(([value]) => value === chosen) ? [[chosen, chosen]] : [];
  const elements = [['', 'All'], ...options, ...stray].map(([value, text]) =>
    h('option', { value, selected: value === chosen }, text),
  );
  return h('label', {}, h('span', {}, label), h('select', { name, 'aria-label': label }, elements));
}
