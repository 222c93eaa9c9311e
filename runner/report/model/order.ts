/** Compares by code unit, so that the order is the same in every locale. */
function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

interface Placed {
  id: string;
  file: string;
  line: number;
}

export function inSpecOrder(a: Placed, b: Placed): number {
  return compareText(a.file, b.file) || a.line - b.line || compareText(a.id, b.id);
}

/** Puts RTL2 before RTL10, and 2.9.0 before 2.28.0. */
export function compareNaturally(a: string, b: string): number {
  const padded = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(8, '0'));
  return compareText(padded(a), padded(b));
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function distinct(values: Iterable<string>): string[] {
  return [...new Set(values)].sort(compareNaturally);
}
