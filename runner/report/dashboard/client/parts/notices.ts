import { type Child, h } from '../dom.js';
import { data } from '../store.js';

export function noticeList(level: 'warning' | 'note'): Child {
  const label = level === 'warning' ? 'Warning' : 'Note';
  const items = data.notices
    .filter((notice) => notice.level === level)
    .map(({ message }) => h('li', {}, h('b', {}, label), ' ', message));
  return items.length > 0 && h('ul', { class: `notices ${level}`, 'aria-label': `${label}s` }, items);
}
