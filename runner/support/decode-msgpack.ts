import { decode } from '@msgpack/msgpack';

/**
 * Decodes MessagePack that may be malformed, and throws if it is. The library allocates each array at the length
 * that its header claims, so a few kilobytes of headers with no members could otherwise exhaust memory.
 */
export function decodeMsgpack(bytes: Uint8Array, mostValues = Infinity): unknown {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  const read = (width: number): number => data.readUIntBE((at += width) - width, width);
  for (let owed = 1, seen = 0; owed > 0; owed--, seen++) {
    if (owed > data.length - at) throw new RangeError('The MessagePack ends before its last value');
    if (seen + owed > mostValues) throw new RangeError(`more than ${mostValues} values`);
    const tag = read(1);
    let skip = 0;
    if (tag < 0x80 || tag >= 0xe0) continue;
    if (tag < 0x90) owed += 2 * (tag - 0x80);
    else if (tag < 0xa0) owed += tag - 0x90;
    else if (tag < 0xc0) skip = tag - 0xa0;
    else if (tag < 0xc4) continue;
    else if (tag < 0xc7)
      skip = read(1 << (tag - 0xc4)); // bin
    else if (tag < 0xca)
      skip = read(1 << (tag - 0xc7)) + 1; // ext
    else if (tag < 0xcc)
      skip = 4 << (tag - 0xca); // float
    else if (tag < 0xd4)
      skip = 1 << (tag & 3); // uint, int
    else if (tag < 0xd9)
      skip = (1 << (tag - 0xd4)) + 1; // fixext
    else if (tag < 0xdc)
      skip = read(1 << (tag - 0xd9)); // str
    else owed += (tag < 0xde ? 1 : 2) * read(2 << (tag & 1)); // array, map
    at += skip;
  }
  return decode(bytes);
}
