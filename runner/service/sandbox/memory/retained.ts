import { limits } from '../limits.js';

const ENTRY_WEIGHT = 160;

interface Entry<T = unknown> {
  store: Retained<T>;
  key: string;
  value: T;
  size: number;
  added: number;
}

/** Memory that many stores share. When it is full, the oldest value of any of them goes. */
export class Pool {
  readonly entries = new Set<Entry>();
  bytes = 0;

  constructor(private readonly capacity: number) {}

  trim(): void {
    if (this.bytes <= this.capacity) return;
    // Finding the start of a set that has lost many entries is slow, so this makes room for a while.
    for (const { store, key } of this.entries) {
      if (this.bytes <= this.capacity * 0.95) return;
      store.drop(key);
    }
  }
}

/** Values in order of arrival. The oldest go when they are too old, too many or too large, or the pool is full. */
export class Retained<T> {
  private readonly entries = new Map<string, Entry<T>>();
  private bytes = 0;
  /** The key of the newest value that has been dropped. */
  lastDropped: string | undefined;

  constructor(
    private readonly pool: Pool,
    private readonly maxAge: number,
    private readonly maxItems: number = limits.retainedItems,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  get(key: string): T | undefined {
    return this.entries.get(key)?.value;
  }

  values(): T[] {
    return Array.from(this.entries.values(), ({ value }) => value);
  }

  add(key: string, value: T, size: number): void {
    this.drop(key);
    const entry = { store: this, key, value, size: 0, added: Date.now() };
    this.entries.set(key, entry);
    this.pool.entries.add(entry);
    this.grow(key, ENTRY_WEIGHT + key.length + size);
  }

  /** The value keeps its place and age. */
  grow(key: string, bytes: number): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    entry.size += bytes;
    this.bytes += bytes;
    this.pool.bytes += bytes;
    if (this.overfull) this.trim();
    this.pool.trim();
  }

  drop(key: string): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.entries.delete(key);
    this.pool.entries.delete(entry);
    this.bytes -= entry.size;
    this.pool.bytes -= entry.size;
    this.lastDropped = key;
  }

  trim(): void {
    const oldest = Date.now() - this.maxAge;
    for (const [key, { added }] of this.entries) {
      if (added >= oldest && !this.overfull) return;
      this.drop(key);
    }
  }

  clear(): void {
    for (const key of this.entries.keys()) this.drop(key);
  }

  private get overfull(): boolean {
    return this.entries.size > this.maxItems || this.bytes > limits.retainedBytes;
  }
}
