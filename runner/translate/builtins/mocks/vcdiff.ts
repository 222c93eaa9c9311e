import { createRequire } from 'node:module';
import { decodeDelta, encodeDelta } from '../../../network/index.js';
import { fn, type Builtin, type Builtins } from '../table.js';
import { invoke } from '../../fibers.js';
import { fail, Thrown } from '../../stop.js';
import { asBytes, asCallable } from '../../values/expect.js';
import { format } from '../../values/format.js';
import { HarnessObject, type Shape } from '../../values/native.js';
import { Dict, type Value } from '../../values/value.js';

type Decode = (delta: Uint8Array, base: Uint8Array) => Uint8Array;

const encoderShape: Shape<null> = {
  name: 'MockVCDiffEncoder',
  call: {
    encode: [
      'base value',
      (_, base, value) =>
        typeof base === 'string' && typeof value === 'string'
          ? encodeDelta(base, value)
          : encodeDelta(asBytes(base), asBytes(value)),
    ],
  },
};

const decoderShape: Shape<{ decode: Decode; onDecode: Value }> = {
  name: 'VCDiffDecoder',
  call: {
    decode: [
      'delta base',
      function* ({ decode, onDecode }, delta, base) {
        if (!(delta instanceof Uint8Array && base instanceof Uint8Array)) {
          throw fail(`a decoder takes bytes (VD2a), and the SDK gave it ${format(delta)} and ${format(base)}`);
        }
        if (onDecode !== null) yield* invoke(asCallable(onDecode), delta, base);
        try {
          return decode(delta, base);
        } catch (error) {
          throw new Thrown(Dict.of({ message: (error as Error).message }, 'Error'), 'spec');
        }
      },
    ],
  },
};

function decoder(decode: Decode): Builtin {
  return fn('onDecode', (_, onDecode) => {
    if (onDecode !== null) asCallable(onDecode).written?.expose();
    return new HarnessObject(decoderShape, { decode, onDecode });
  });
}

export const vcdiffBuiltins: Builtins = {
  MockVCDiffEncoder: fn('', () => new HarnessObject(encoderShape, null)),
  MockVCDiffDecoder: decoder(decodeDelta),
  VCDiffDecoder: decoder((delta, base) =>
    (createRequire(import.meta.url)('@ably/vcdiff-decoder').decode as Decode)(delta, base),
  ),
  'FailingMockVCDiffDecoder FailingVCDiffDecoder': decoder(() => {
    throw new Error('This decoder always fails');
  }),
};
