import { webcrypto } from 'node:crypto';
import type { Js } from '../../binding.js';
import type { Machine } from '../surroundings.js';

/** Node's own Web Crypto, with seeded randomness, and with its work made part of the event loop. */
export function createCrypto(machine: Machine): object {
  const operations = ['importKey', 'exportKey', 'encrypt', 'decrypt', 'sign', 'verify', 'digest'].map((name) => [
    name,
    (...args: unknown[]) => machine.loop.waitFor((webcrypto.subtle as Js)[name](...args)),
  ]);
  const crypto = {
    subtle: machine.gaps.mark(
      Object.fromEntries(operations),
      'crypto',
      'generateKey deriveKey deriveBits wrapKey unwrapKey',
    ),
    getRandomValues(view: ArrayBufferView): ArrayBufferView {
      new Uint8Array(view.buffer, view.byteOffset, view.byteLength).set(machine.random.bytes(view.byteLength));
      return view;
    },
  };
  return machine.gaps.mark(crypto, 'crypto', 'randomUUID');
}
