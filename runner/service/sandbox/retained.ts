import { limits } from './limits.js';

/** Values in order of arrival. The oldest go when they are too old, too many or too large. */
export class Retained<T> {
  private readonly entries = new Map<string, { value: T; size: number; added: number }>();
  private bytes = 0;
  /** The key of the newest value that has been dropped. */
  lastDropped: string | undefined;

  constructor(private readonly maxAge: number) {}

  get size(): number {
    return this.entries.size;
  }

  get(key: string): T | undefined {
    return this.entries.get(key)?.value;
  }

  values(): T[] {
    return Array.from(this.entries.values(), ({ value }) => value);
  }

  /** Under a key that is already there, the value keeps its place and age, and the size adds up. */
  add(key: string, value: T, size: number): void {
    const earlier = this.entries.get(key);
    this.entries.set(key, { value, size: size + (earlier?.size ?? 0), added: earlier?.added ?? Date.now() });
    this.bytes += size;
    if (this.overfull) this.trim();
  }

  trim(): void {
    const oldest = Date.now() - this.maxAge;
    for (const [key, { size, added }] of this.entries) {
      if (added >= oldest && !this.overfull) return;
      this.entries.delete(key);
      this.bytes -= size;
      this.lastDropped = key;
    }
  }

  private get overfull(): boolean {
    return this.entries.size > limits.retainedItems || this.bytes > limits.retainedBytes;
  }
}

/** Roughly the memory that a value's strings and bytes take. */
export function footprint(value: unknown): number {
  if (typeof value === 'string' || Buffer.isBuffer(value)) return value.length;
  if (typeof value !== 'object' || value === null) return value === undefined ? 0 : 8;
  const entries: [string, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  return entries.reduce((sum, [key, item]) => (item === undefined ? sum : sum + key.length + footprint(item)), 0);
}
