import { type Child, h } from '../dom.js';

export function heading(title: Child, lead?: Child): HTMLElement {
  return h('div', { class: 'heading' }, h('h1', {}, title), lead && h('p', {}, lead));
}

export function empty(message: Child): HTMLElement {
  return h('p', { class: 'empty' }, message);
}

/** On a phone each row is a card, so every cell carries its column's name. */
export function table(label: string, columns: string[], rows: HTMLElement[]): HTMLElement {
  for (const each of rows) {
    for (const [index, cell] of [...each.children].entries()) {
      if (index > 0) cell.setAttribute('data-column', columns[index] ?? '');
    }
  }
  const head = h(
    'tr',
    {},
    columns.map((column) => h('th', { scope: 'col' }, column)),
  );
  const element = h('table', { 'aria-label': label }, h('thead', {}, head), h('tbody', {}, rows));
  return h(
    'div',
    { class: 'panel scroll', tabindex: rows.some((each) => each.querySelector('a')) ? undefined : 0 },
    element,
  );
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

/** Lines of code under a caption. The block takes the focus, so that the keyboard can scroll it. */
export function codeFigure(caption: string, lines: HTMLElement[], kind = ''): HTMLElement {
  const block = lines.length > 0 && h('pre', { tabindex: 0, role: 'group', 'aria-label': caption }, lines);
  return h('figure', { class: `code ${kind}` }, h('figcaption', {}, caption), block);
}

export function codeLine(kind: string, gutter: string | number, content: Child): HTMLElement {
  return h('span', { class: `line ${kind}` }, h('span', { class: 'number' }, gutter), h('span', {}, content));
}
