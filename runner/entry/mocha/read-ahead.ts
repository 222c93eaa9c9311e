const widest = 64;

/**
 * Mocha asks for one test at a time, and does not say which its filters will choose. While it goes on asking for
 * neighbours, ever more of the following ones are started early; after a gap, none is.
 */
export function readAhead<Item, Result>(
  items: Item[],
  start: (item: Item) => Promise<Result>,
  belongsWith: (asked: Item, next: Item) => boolean,
): (item: Item) => Promise<Result> {
  const started = new Map<Item, Promise<Result>>();
  let last: number | undefined;
  let width = 1;
  return (item) => {
    const index = items.indexOf(item);
    width = last === index - 1 ? Math.min(width * 2, widest) : 1;
    last = index;
    for (const next of items.slice(index, index + width)) {
      if (started.has(next) || !belongsWith(item, next)) continue;
      const result = start(next);
      // It is reported if mocha asks for it.
      result.catch(() => {});
      started.set(next, result);
    }
    const result = started.get(item)!;
    // Mocha's `retries` asks again, and should get a new run.
    started.delete(item);
    return result;
  };
}
