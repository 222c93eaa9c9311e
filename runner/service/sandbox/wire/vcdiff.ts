const HEADER = [0xd6, 0xc3, 0xc4, 0x00, 0x00];
const VCD_SOURCE = 0x01;
const MIN_MATCH = 4;
const HASH_BITS = 14;

/** Indexes into the default code table (RFC 3284, section 5.6). Short sizes are folded into the code. */
const ADD = { code: 1, shortest: 1, longest: 17 };
const COPY_FROM_ABSOLUTE_ADDRESS = { code: 19, shortest: 4, longest: 18 };

/** A VCDIFF delta (RFC 3284) that turns `source` into `target`: one window of ADD and COPY instructions. */
export function encodeVcdiff(source: Buffer, target: Buffer): Buffer {
  const literals: Buffer[] = [];
  const instructions: number[] = [];
  const addresses: number[] = [];
  let covered = 0;

  const instruct = ({ code, shortest, longest }: typeof ADD, size: number): void => {
    instructions.push(...(size <= longest ? [code + 1 + size - shortest] : [code, ...varint(size)]));
  };
  const addUpTo = (end: number): void => {
    if (end === covered) return;
    instruct(ADD, end - covered);
    literals.push(target.subarray(covered, end));
  };
  for (const { from, to, length } of matches(source, target)) {
    addUpTo(to);
    instruct(COPY_FROM_ABSOLUTE_ADDRESS, length);
    addresses.push(...varint(from));
    covered = to + length;
  }
  addUpTo(target.length);

  const data = Buffer.concat(literals);
  const sizes = [
    ...varint(target.length),
    0,
    ...[data, instructions, addresses].flatMap(({ length }) => varint(length)),
  ];
  const encoding = Buffer.concat([Buffer.from(sizes), data, Buffer.from(instructions), Buffer.from(addresses)]);
  const window = [VCD_SOURCE, ...varint(source.length), 0, ...varint(encoding.length)];
  return Buffer.concat([Buffer.from([...HEADER, ...window]), encoding]);
}

/** Runs of the target that the source also has, left to right and without overlap. */
function* matches(source: Buffer, target: Buffer): Generator<{ from: number; to: number; length: number }> {
  const hash = (bytes: Buffer, at: number): number => Math.imul(bytes.readInt32LE(at), 0x9e3779b1) >>> (32 - HASH_BITS);
  const positions = new Int32Array(1 << HASH_BITS);
  for (let at = source.length - MIN_MATCH; at >= 0; at--) positions[hash(source, at)] = at;

  const runLength = (from: number, to: number): number => {
    let length = 0;
    while (to + length < target.length && source[from + length] === target[to + length]) length++;
    return length;
  };
  // After a small edit the texts usually go on at the same offset from each other as before it.
  let shift = 0;
  for (let to = 0; to + MIN_MATCH <= target.length;) {
    const indexed = positions[hash(target, to)] as number;
    const [aligned, found] = [runLength(to + shift, to), runLength(indexed, to)];
    const [from, length] = aligned >= found ? [to + shift, aligned] : [indexed, found];
    if (length < MIN_MATCH) {
      to++;
      continue;
    }
    yield { from, to, length };
    shift = from - to;
    to += length;
  }
}

function varint(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >>> 7; rest > 0; rest >>>= 7) bytes.unshift((rest & 0x7f) | 0x80);
  return bytes;
}
