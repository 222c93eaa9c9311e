// The process that runs the tests. Whatever could touch the network is imported after the seal.
import { isDeepStrictEqual } from 'node:util';
import type { PreparedSdk, Sdk } from '../../runner/sdk/index.js';
import { BatchUnpacker } from '../../runner/run/workers/batch.js';
import { seal } from '../../runner/run/workers/seal.js';
import type { Outcome, Request } from './bench.js';
import { recorderName } from './recorder.js';

seal('nothing');
const { executeTest } = await import('../../runner/translate/execute-test.js');
const { loadSdk } = await import('../../adapters/ably-js/sdk.js');

const unpacker = new BatchUnpacker();
const held = new Set<number>();
let loaded: { prepared: PreparedSdk; sdk: Sdk } | undefined;

async function answer({ prepared, batch }: Request): Promise<Outcome> {
  if (!loaded || !isDeepStrictEqual(loaded.prepared, prepared)) {
    await loaded?.sdk.close();
    loaded = { prepared, sdk: loadSdk(prepared) };
  }
  const [, { file, test, seed }] = unpacker.unpack(batch)[0]!;
  held.clear();
  const { status } = await executeTest(file, test, loaded.sdk, { seed, trace: false });
  // A crash that the test left behind belongs to it, and not to the next one.
  await new Promise((resolve) => setImmediate(resolve));
  return { status, held: [...held] };
}

Reflect.set(globalThis, recorderName, (id: number) => held.add(id));
process.on('disconnect', () => process.exit(1));
process.on('message', (request: Request) => {
  answer(request).then(
    (outcome) => process.send!(outcome),
    () => process.exit(1),
  );
});
process.send!('ready');
