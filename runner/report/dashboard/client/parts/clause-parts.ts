import type { PointData } from '../../types.js';
import { type Child, h } from '../dom.js';
import { href } from '../route.js';
import { data, pointById } from '../store.js';
import { chosenSdks } from './filters.js';
import { row } from './layout.js';
import { chip } from './status.js';

export function clauseLink(id: string): HTMLElement {
  return h('a', { class: 'id', href: href('clause', { id }) }, id);
}

export function clauseLinks(ids: string[]): Child {
  return (
    ids.length > 0 &&
    h(
      'span',
      { class: 'links' },
      ids.map((id) => [clauseLink(id), ' ']),
    )
  );
}

export function clauseTags({ retired, optional, catalogued }: PointData): Child {
  const tags = [retired && 'retired', optional && 'optional', data.hasCatalogue && !catalogued && 'unknown'];
  return tags.flatMap((tag) => (tag ? [' ', h('span', { class: 'tag' }, tag)] : []));
}

/** A clause's text, with its code spans as code and its references to other clauses as links. The rest stays text. */
export function clauseText(text: string): Child {
  return text.split(/(`[^`]+`|\b[A-Z]{2,6}\d[a-z\d]*\b)/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    const inner = piece.replaceAll('`', '');
    return pointById.has(inner) ? clauseLink(inner) : inner === piece ? piece : h('code', {}, inner);
  });
}

/** The first cell of a clause's row. Its text has no links, so that each row is one stop for the Tab key. */
export function clauseSummary(point: PointData): Child {
  const text = point.text.slice(0, 400).replaceAll('`', '');
  return [clauseLink(point.id), clauseTags(point), text && h('span', { class: 'sub clamp' }, text)];
}

export function clauseColumns(params?: URLSearchParams): string[] {
  return ['Clause', ...chosenSdks(params).map((sdk) => sdk.label)];
}

export function clauseRow(point: PointData, params?: URLSearchParams): HTMLElement {
  const cells = chosenSdks(params).map(({ index }) => {
    const cell = point.cells[index];
    return cell ? chip(cell[0], `${cell[1]}/${point.tests.length}`) : h('span', { class: 'muted' }, 'no test');
  });
  return row(clauseSummary(point), cells);
}

export function clauseSearchText(point: PointData): string {
  return `${point.id} ${point.area} ${point.text}`;
}
