/** Counts by their place in the nested shape, such as `inbound.realtime.messages.count`. Zeros are left out. */
export type Counts = Map<string, number>;

type Tree = { [name: string]: Tree | number };

/** Each entry that matches adds to the total that the replacement names. Later rules sum the totals of earlier ones. */
const sums: [part: RegExp, total: string][] = [
  [/^((?:in|out)bound\.\w+|persisted|all)\.(?!all\.)\w+\./, '$1.all.'],
  [/^(inbound|outbound)\.(?!all\.)\w+\./, '$1.all.'],
  [/^(?:in|out)bound\.all\./, 'all.'],
  [/^connections\.(?!all\.)\w+\./, 'connections.all.'],
];

/** Where the flat shape of protocol version 3 has an entry, if not in the same place. */
const flatNames: [nested: RegExp, ...flat: string[]][] = [
  [/^(inbound|outbound|persisted|all)\./, 'messages.$1.'],
  [/^apiRequests\./, 'apiRequests.other.', 'apiRequests.all.'],
  [/^tokenRequests\./, 'apiRequests.tokenRequests.', 'apiRequests.all.'],
];

export function add(counts: Counts, name: string, amount: number): void {
  if (amount) counts.set(name, (counts.get(name) ?? 0) + amount);
}

/** A total that is given stands only where it has no parts. */
export function withTotals(given: Counts): Counts {
  const counts = new Map(given);
  for (const [part, total] of sums) {
    const derived: Counts = new Map();
    for (const [name, amount] of counts) if (part.test(name)) add(derived, name.replace(part, total), amount);
    for (const [name, amount] of derived) counts.set(name, amount);
  }
  return counts;
}

/** Several minutes as one interval. Peaks, minimums and means do not add up. */
export function combine(minutes: Counts[]): Counts {
  const combined: Counts = new Map();
  for (const counts of minutes) {
    for (const [name, amount] of counts) {
      if (/^peakRates\.|\.peak$/.test(name)) combined.set(name, Math.max(combined.get(name) ?? 0, amount));
      else if (name.endsWith('.min')) combined.set(name, Math.min(combined.get(name) ?? Infinity, amount));
      else add(combined, name, name.endsWith('.mean') ? amount / minutes.length : amount);
    }
  }
  return combined;
}

export function flat(counts: Counts): Record<string, number> {
  const entries: Counts = new Map();
  for (const [name, amount] of counts) {
    const [pattern, ...places] = flatNames.find(([nested]) => nested.test(name)) ?? [/^/, ''];
    for (const place of places) add(entries, name.replace(pattern, place), amount);
  }
  return Object.fromEntries(entries);
}

export function nested(counts: Counts): Tree {
  const branch = (): Tree => Object.create(null) as Tree;
  const root = branch();
  for (const [name, amount] of counts) {
    const path = name.split('.');
    const leaf = path.pop() as string;
    let tree = root;
    for (const step of path) tree = typeof tree[step] === 'object' ? tree[step] : (tree[step] = branch());
    tree[leaf] ??= amount;
  }
  return root;
}
