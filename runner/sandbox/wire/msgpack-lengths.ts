/** For type bytes 0xc0 to 0xdf: the width of the length field, the fixed bytes after it, and values per unit of length. */
// prettier-ignore
const layouts: [width: number, fixed: number, values: number][] = [
  [0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0], // nil, unused, false, true
  [1, 0, 0], [2, 0, 0], [4, 0, 0], // bin
  [1, 1, 0], [2, 1, 0], [4, 1, 0], // ext
  [0, 4, 0], [0, 8, 0], // float
  [0, 1, 0], [0, 2, 0], [0, 4, 0], [0, 8, 0], // uint
  [0, 1, 0], [0, 2, 0], [0, 4, 0], [0, 8, 0], // int
  [0, 2, 0], [0, 3, 0], [0, 5, 0], [0, 9, 0], [0, 17, 0], // fixext
  [1, 0, 0], [2, 0, 0], [4, 0, 0], // str
  [2, 0, 1], [4, 0, 1], // array
  [2, 0, 2], [4, 0, 2], // map
];

/**
 * Throws unless the bytes can hold every value that they announce. The decoder allocates an array as soon as it reads
 * its length, so a small frame of nested array headers could otherwise exhaust the process's memory.
 */
export function checkDeclaredLengths(bytes: Buffer): void {
  let offset = 0;
  for (let awaited = 1; awaited > 0; awaited--) {
    if (awaited > bytes.length - offset) throw new Error('it ends before its last value');
    const type = bytes.readUInt8(offset++);
    const layout = layouts[type - 0xc0];
    if (layout) {
      const [width, fixed, values] = layout;
      const length = width && bytes.readUIntBE(offset, width);
      offset += width + fixed + (values ? 0 : length);
      awaited += values * length;
    } else if (type >> 4 === 0x8) awaited += 2 * (type & 0xf);
    else if (type >> 4 === 0x9) awaited += type & 0xf;
    else if (type >> 5 === 0x5) offset += type & 0x1f;
  }
}
