/** @import { Child } from '../dom.js' */
import { h, setChildren } from '../dom.js';
import { counted, figure } from '../format.js';
import { currentParams, setParam } from '../route.js';
import { empty, table } from './layout.js';

/**
 * A drop-down list whose choice is the URL's parameter `name`.
 * @template T
 * @typedef {object} Filter
 * @property {string} name
 * @property {string} label
 * @property {[value: string, text: string][]} options
 * @property {(item: T, value: string, params: URLSearchParams) => boolean} keeps
 */

/**
 * @template T
 * @typedef {object} List
 * @property {string} noun
 * @property {T[]} items
 * @property {(item: T) => string} searchText
 * @property {Filter<T>[]} filters
 * @property {(params: URLSearchParams) => Child[]} columns
 * @property {(item: T, params: URLSearchParams) => HTMLElement} row
 */

const pageSize = 50;

/**
 * A table with a search box and filters, all kept in the URL. It draws a page of rows at a time, to stay instant.
 * @template T
 * @param {List<T>} list
 */
export function filteredList(list) {
  const tally = h('p', { class: 'tally', role: 'status' });
  const results = h('div');
  /** @type {string[] | undefined} */
  let texts;

  const matching = (/** @type {URLSearchParams} */ params) => {
    const words = (params.get('q') ?? '').toLowerCase().split(/\s+/).filter(Boolean);
    if (words.length > 0) texts ??= list.items.map((item) => list.searchText(item).toLowerCase());
    const chosen = list.filters.map((filter) => ({ filter, value: params.get(filter.name) }));
    return list.items.filter(
      (item, index) =>
        words.every((word) => texts?.[index]?.includes(word)) &&
        chosen.every(({ filter, value }) => !value || filter.keeps(item, value, params)),
    );
  };

  const draw = () => {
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

  const controls = [searchBox(), ...list.filters.map(dropDown)];
  const form = h('div', { class: 'filters', role: 'search' }, controls, tally);
  form.addEventListener('input', ({ target }) => {
    if (!(target instanceof HTMLInputElement || target instanceof HTMLSelectElement)) return;
    if (currentParams().has('rows')) setParam('rows', '');
    setParam(target.name, target.value);
    draw();
  });
  draw();
  return h('div', {}, form, results);
}

function searchBox() {
  const value = currentParams().get('q') ?? '';
  const input = h('input', { type: 'search', name: 'q', value, placeholder: 'Press / to search', autocomplete: 'off' });
  return h('label', { class: 'search' }, h('span', {}, 'Search'), input);
}

/**
 * @template T
 * @param {Filter<T>} filter
 */
function dropDown({ name, label, options }) {
  const chosen = currentParams().get(name) ?? '';
  // A link from another report may name a choice that this one lacks. It stays visible, as it still filters.
  const stray = chosen && !options.some(([value]) => value === chosen) ? [[chosen, chosen]] : [];
  const elements = [['', 'All'], ...options, ...stray].map(([value, text]) =>
    h('option', { value, selected: value === chosen }, text),
  );
  return h('label', {}, h('span', {}, label), h('select', { name, 'aria-label': label }, elements));
}
