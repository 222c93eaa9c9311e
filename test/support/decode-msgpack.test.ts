import { decode, encode, ExtData } from '@msgpack/msgpack';
import { expect } from 'chai';
import fc from 'fast-check';
import { decodeMsgpack } from '../../runner/support/decode-msgpack.js';

describe('decodeMsgpack', () => {
  it('reads whatever the library writes', () => {
    const sized = [0, 1, 2, 4, 8, 16, 40, 300, 70_000].flatMap((size) => [
      'x'.repeat(size),
      new Uint8Array(size).fill(0xdd),
      new ExtData(1, new Uint8Array(size).fill(0xdd)),
      Array(size).fill(-size),
      Object.fromEntries(Array.from({ length: size }, (_, n) => [`k${n}`, n])),
    ]);
    const agrees = (value) => void expect(decodeMsgpack(encode([value, 1]))).to.deep.equal(decode(encode([value, 1])));
    sized.forEach(agrees);
    const values = fc.jsonValue().filter((value) => !JSON.stringify(value).includes('__proto__'));
    fc.assert(fc.property(values, agrees));
  });

  it('refuses array headers that promise more than follows', () => {
    const headers = Buffer.from('dcffff'.repeat(100_000), 'hex');
    expect(() => decodeMsgpack(headers)).to.throw('ends before its last value');
  });
});
