/** Roughly the bytes that a value takes on the wire. */
export function footprint(value: unknown): number {
  if (typeof value === 'string' || Buffer.isBuffer(value)) return value.length;
  if (typeof value !== 'object' || value === null) return value === undefined ? 0 : 8;
  const entries: [string, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  return entries.reduce((sum, [key, item]) => (item === undefined ? sum : sum + key.length + footprint(item)), 0);
}

/** Roughly the bytes that a value takes in memory, where many small parts cost far more than their text. */
export function weight(value: unknown): number {
  if (typeof value === 'string') return 16 + value.length * (/[\u0100-\uffff]/.test(value) ? 2 : 1);
  if (typeof value !== 'object' || value === null) return value === undefined ? 0 : 16;
  if (Buffer.isBuffer(value)) return 128 + value.length;
  let sum = 64;
  if (Array.isArray(value)) for (const item of value) sum += 8 + weight(item);
  else
    for (const [key, item] of value instanceof Map ? value : Object.entries(value))
      sum += 24 + key.length + weight(item);
  return sum;
}
