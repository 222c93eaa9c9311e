/** @import { Child } from '../dom.js' */
import { h } from '../dom.js';

/**
 * @param {Child} title
 * @param {Child} [lead]
 */
export function heading(title, lead) {
  return h('div', { class: 'heading' }, h('h1', {}, title), lead && h('p', {}, lead));
}

/** @param {Child} message */
export function empty(message) {
  return h('p', { class: 'empty' }, message);
}

/**
 * @param {string} label
 * @param {Child[]} columns
 * @param {HTMLElement[]} rows
 */
export function table(label, columns, rows) {
  const head = h(
    'tr',
    {},
    columns.map((column) => h('th', { scope: 'col' }, column)),
  );
  const element = h('table', { 'aria-label': label }, h('thead', {}, head), h('tbody', {}, rows));
  return h('div', { class: 'panel scroll' }, element);
}

/**
 * A row whose first cell is its header.
 * @param {Child} header
 * @param {Child[]} cells
 */
export function row(header, cells) {
  return h(
    'tr',
    {},
    h('th', { scope: 'row' }, header),
    cells.map((cell) => h('td', {}, cell)),
  );
}

/**
 * A list of names and values, without those that have no value.
 * @param {[string, Child][]} entries
 */
export function facts(entries) {
  const pairs = entries.map(([name, value]) => (value || value === 0 ? [h('dt', {}, name), h('dd', {}, value)] : []));
  return h('dl', { class: 'facts' }, pairs);
}

/**
 * A bar of coloured parts. The figures beside it say the same in text.
 * @param {[kind: string, size: number][]} parts
 */
export function meter(parts) {
  const segments = parts.map(([kind, size]) => {
    const segment = h('i', { class: kind });
    segment.style.flexGrow = String(size);
    return size > 0 && segment;
  });
  return h('span', { class: 'meter', 'aria-hidden': 'true' }, segments);
}
