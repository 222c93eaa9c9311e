import { limits } from '../limits.js';
import { footprint } from '../memory/measure.js';

/**
 * Items in order, in one or more pages of at most a message's size. A larger item has a page to itself.
 * `used` is how much of the first page is already taken.
 */
export function pagesOf<T>(items: T[], { mostItems = Infinity, used = 0 }): T[][] {
  let page: T[] = [];
  let size = used;
  const pages = [page];
  for (const item of items) {
    const itemSize = footprint(item);
    if (page.length >= mostItems || (size > 0 && size + itemSize > limits.messageSize)) {
      pages.push((page = []));
      size = 0;
    }
    page.push(item);
    size += itemSize;
  }
  return pages;
}
