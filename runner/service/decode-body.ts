import { decode } from '@msgpack/msgpack';
import { checkDeclaredLengths } from '../sandbox/wire/msgpack-lengths.js';

/** Decodes MessagePack or JSON from the wire, and throws if it is malformed. */
export function decodeBody(bytes: Buffer, binary: boolean): unknown {
  if (!binary) return JSON.parse(bytes.toString());
  checkDeclaredLengths(bytes);
  return decode(bytes);
}
