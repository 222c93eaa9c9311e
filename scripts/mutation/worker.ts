// The process that runs the tests. Whatever could touch the network is imported after the seal.
import { isDeepStrictEqual } from 'node:util';
import type { PreparedSdk, Sdk } from '../../runner/sdk/index.js';
import { BatchUnpacker } from '../../runner/run/workers/batch.js';
import type { Batch } from '../../runner/run/workers/messages.js';
import { seal } from '../../runner/run/workers/seal.js';
import type { Outcome, Request } from './bench.js';
import { recorderName } from './recorder.js';

seal('nothing');
const { executeTest } = await import('../../runner/translate/execute-test.js');
const { loadSdk } = await import('../../adapters/ably-js/sdk.js');
const { Explorer } = await import('../../runner/run/explore/explorer.js');
const { loadInvariants } = await import('../../runner/run/explore/invariants/load.js');

const unpacker = new BatchUnpacker();
const held = new Set<number>();
let loaded: { prepared: PreparedSdk; sdk: Sdk } | undefined;
let invariants: ReturnType<typeof loadInvariants> | undefined;
let explorer: InstanceType<typeof Explorer> | undefined;

async function test(sdk: Sdk, batch: Batch): Promise<Omit<Outcome, 'held'>> {
  const [, { file, test, seed }] = unpacker.unpack(batch)[0]!;
  const { status } = await executeTest(file, test, sdk, { seed, trace: false });
  return { status };
}

async function walk(sdk: Sdk, number: number): Promise<Omit<Outcome, 'held'>> {
  explorer ??= new Explorer(sdk, (invariants ??= loadInvariants()));
  const { walks, findings } = await explorer.walks(1, number, number + 1);
  return { status: walks === 1 ? 'pass' : 'error', found: Object.keys(findings) };
}

async function answer(request: Request): Promise<Outcome> {
  const { prepared } = request;
  if (!loaded || !isDeepStrictEqual(loaded.prepared, prepared)) {
    await loaded?.sdk.close();
    loaded = { prepared, sdk: loadSdk(prepared) };
    explorer = undefined;
  }
  held.clear();
  const outcome = await ('walk' in request ? walk(loaded.sdk, request.walk) : test(loaded.sdk, request.batch));
  // A crash that the test left behind belongs to it, and not to the next one.
  await new Promise((resolve) => setImmediate(resolve));
  return { ...outcome, held: [...held] };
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
