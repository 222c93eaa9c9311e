import { type Child, h } from '../dom.js';

export function heading(title: Child, lead?: Child): HTMLElement {
  return h('div', { class: 'heading' }, h('h1', {}, title), lead && h('p', {}, lead));
}

export function empty(message: Child): HTMLElement {
  return h('p', { class: 'empty' }, message);
}

export function table(label: string, columns: Child[], rows: HTMLElement[]): HTMLElement {
  const head = h(
    'tr',
    {},
    columns.map((column) => h('th', { scope: 'col' }, column)),
  );
  const element = h('table', { 'aria-label': label }, h('thead', {}, head), h('tbody', {}, rows));
  return h('div', { class: 'panel scroll' }, element);
}

/** A row whose first cell is its header. */
export function row(header: Child, cells: Child[]): HTMLElement {
  return h(
    'tr',
    {},
    h('th', { scope: 'row' }, header),
    cells.map((cell) => h('td', {}, cell)),
  );
}

/** A list of names and values, without those that have no value. */
export function facts(entries: [string, Child][]): HTMLElement {
  const pairs = entries.map(([name, value]) => (value || value === 0 ? [h('dt', {}, name), h('dd', {}, value)] : []));
  return h('dl', { class: 'facts' }, pairs);
}

/** A bar of coloured parts. The figures beside it say the same in text. */
export function meter(parts: [kind: string, size: number][]): HTMLElement {
  const segments = parts.map(([kind, size]) => {
    const segment = h('i', { class: kind });
    segment.style.flexGrow = String(size);
    return size > 0 && segment;
  });
  return h('span', { class: 'meter', 'aria-hidden': 'true' }, segments);
}
