import { decodeMsgpack } from '../../support/index.js';

/** Decodes MessagePack or JSON from the wire, and throws if it is malformed. */
export function decodeBody(bytes: Buffer, binary: boolean): unknown {
  return binary ? decodeMsgpack(bytes) : JSON.parse(bytes.toString());
}
