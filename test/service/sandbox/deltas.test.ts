import vcdiff from '@ably/vcdiff-decoder';
import { expect } from 'chai';
import fc from 'fast-check';
import { randomBytes } from 'node:crypto';
import { encodeVcdiff } from '../../../runner/service/sandbox/wire/vcdiff.js';
import { collect, formats, until, useSandbox } from './support.js';

describe('sandbox VCDIFF encoder', () => {
  const roundTrips = (source, target) =>
    Buffer.from(vcdiff.decode(encodeVcdiff(source, target), source)).equals(target);

  it("is read back by Ably's decoder, whatever the two texts share", () => {
    const pieces = fc.array(fc.uint8Array({ minLength: 1, maxLength: 300, size: 'max' }), {
      minLength: 1,
      maxLength: 6,
    });
    const order = fc.array(fc.nat(), { minLength: 1, maxLength: 10 });
    const property = fc.property(pieces, order, order, (parts, ...orders) => {
      const [source, target] = orders.map((picks) => Buffer.concat(picks.map((pick) => parts[pick % parts.length])));
      return roundTrips(source, target);
    });
    fc.assert(property, { numRuns: 300 });
  });

  it('encodes runs of every length around the short forms', () => {
    const source = randomBytes(200);
    for (let n = 1; n < 140; n++)
      expect(roundTrips(source, Buffer.concat([randomBytes(n), source.subarray(5, 5 + n)]))).to.equal(true);
  });

  it('makes a small delta of a small change to a large payload', () => {
    const source = randomBytes(60_000);
    const target = Buffer.concat([source.subarray(0, 30_000), Buffer.from('new'), source.subarray(30_010)]);
    expect(roundTrips(source, target)).to.equal(true);
    expect(encodeVcdiff(source, target).length).to.be.below(200);
  });
});

for (const format of formats) {
  describe(`sandbox deltas in ${format}`, () => {
    const box = useSandbox({ format });
    const filler = 'é'.repeat(100);

    async function receive(payloads, decode = vcdiff.decode) {
      const channel = box
        .realtime({ plugins: { vcdiff: { decode } } })
        .channels.get('a', { params: { delta: 'vcdiff' } });
      const received = await collect(channel);
      for (const data of payloads) await box.rest().channels.get('a').publish('n', data);
      await until(() => received.length >= payloads.length);
      expect(received.map(({ data }) => data)).to.deep.equal(payloads);
      return received.map(({ extras }) => extras?.delta !== undefined);
    }

    it('sends deltas of text, JSON and bytes, and whole messages where they are smaller', async () => {
      const payloads = [
        `${filler}1`,
        `${filler}2`,
        { filler },
        Buffer.from(filler),
        randomBytes(200),
        undefined,
        filler,
      ];
      expect(await receive(payloads)).to.deep.equal([false, true, true, true, false, false, false]);
    });

    it('starts again from a whole message when a client fails to decode', async () => {
      const deltas = await receive([`${filler}1`, `${filler}2`, `${filler}3`], () => expect.fail('broken decoder'));
      expect(deltas).to.deep.equal([false, false, false]);
    });
  });
}
