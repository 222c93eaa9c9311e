import { deepStrictEqual } from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { decodeOutbound } from '../../../adapters/driver/event-codec.js';
import { decodeValue, encodeValue } from '../../../adapters/driver/value-codec.js';
import { conforms, values } from './support.js';

describe('driver value codec', () => {
  it('carries every value through JSON, in the form that the schema describes', () => {
    const anyValue = values(
      fc.string().map((name) => ({ kind: 'enum', type: 'ChannelMode', name })),
      fc.nat().map((id) => ({ kind: 'handle', id, types: ['Auth'] })),
      fc.nat().map((id) => ({ kind: 'callback', id })),
      fc.string().map((key) => ({ kind: 'record', type: 'ClientOptions', fields: { key } })),
    );
    const property = fc.property(anyValue, (value) => {
      const wire = JSON.parse(JSON.stringify(encodeValue(value)));
      expect(conforms('value', wire)).to.equal(true);
      deepStrictEqual(decodeValue(wire, 'value'), value);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('encodes only the viewed part of a buffer', () => {
    expect(encodeValue(Uint8Array.of(1, 2, 3).subarray(1, 2))).to.deep.equal({ kind: 'bytes', base64: 'Ag==' });
  });

  for (const [wire, message] of [
    [{ a: 1 }, 'a JSON object crosses as a record'],
    [{ kind: 'bytes', base64: '-_8' }, 'as value.base64, which must be padded standard base64'],
    [[{ kind: 'handle', id: '1', types: [] }], 'sent "1" as value[0].id, which must be an integer'],
    [{ kind: 'record', fields: { at: { kind: 'time' } } }, 'sent nothing as value.fields.at.ms'],
    [{ kind: 'number', text: 'inf' }, 'one of NaN, Infinity, -Infinity'],
  ] as const) {
    it(`refuses ${JSON.stringify(wire)}, as the schema does`, () => {
      expect(() => decodeValue(wire, 'value')).to.throw(message);
      expect(conforms('value', wire)).to.equal(false);
    });
  }

  it('refuses a frame that is both text and binary, or neither', () => {
    for (const data of [{}, { text: '', binary: '' }]) {
      const event = { type: 'ws.send', id: 1, ...data };
      expect(() => decodeOutbound(event, 'event')).to.throw('either text or binary');
      expect(conforms('outbound', event)).to.equal(false);
    }
  });
});
