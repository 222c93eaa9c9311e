/**
 * The stand-in for VCDIFF that upstream's helper spec describes: a delta is the base and the new value, each
 * encoded, with a slash between. Decoding checks the base, which is what catches an SDK that stored the wrong one.
 */
export function encodeDelta(base: string, value: string): string;
export function encodeDelta(base: Uint8Array, value: Uint8Array): Uint8Array;
export function encodeDelta(base: string | Uint8Array, value: string | Uint8Array): string | Uint8Array {
  const delta = [base, value]
    .map((part) => (typeof part === 'string' ? encodeURIComponent(part) : Buffer.from(part).toString('base64url')))
    .join('/');
  return typeof base === 'string' ? delta : Buffer.from(delta);
}

/** An SDK hands over bytes whichever way the delta was made, so the base tells the two forms apart. */
export function decodeDelta(delta: Uint8Array, base: Uint8Array): Uint8Array {
  const [encodedBase, value, ...extra] = Buffer.from(delta).toString().split('/');
  if (value === undefined || extra.length > 0) throw new Error('This is not a delta of the mock encoder');
  if (encodedBase === Buffer.from(base).toString('base64url')) return Buffer.from(value, 'base64url');
  if (encodedBase === encodeURIComponent(Buffer.from(base).toString())) return Buffer.from(decodeURIComponent(value));
  throw new Error('Base mismatch: the delta was made from another base');
}
