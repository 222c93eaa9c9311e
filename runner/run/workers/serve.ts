import type { Adapter, Sdk } from '../../sdk/index.js';
import { UsageError } from '../../support/index.js';
import type { executeTest } from '../../translate/index.js';
import { BatchUnpacker } from './batch.js';
import { executeAdapted } from './execute-adapted.js';
import type { FromWorker, TimedVerdict, ToWorker, WorkerSetup, WorkerVerdict } from './messages.js';
import type { Job } from './plan.js';

interface Tools {
  executeTest: typeof executeTest;
  adapter: Adapter;
}

interface Bench {
  sdk: Sdk;
  concurrent: boolean;
  execute(job: Job): Promise<WorkerVerdict>;
}

// Taken before an in-process adapter can put a virtual clock in their place.
const { setImmediate } = globalThis;
const now = performance.now.bind(performance);

/** A worker's side of the conversation with its pool. `importTools` starts at once, while the specs still load. */
export function serve(importTools: () => Promise<Tools>): void {
  const tools = importTools();
  tools.catch(() => {});
  const unpacker = new BatchUnpacker();
  let bench: Bench | undefined;
  let queue = Promise.resolve();

  process.on('disconnect', () => process.exit(1));
  process.on('message', async (message: ToWorker) => {
    switch (message.type) {
      case 'load':
        try {
          bench = await load(await tools, message.setup);
          return send({ type: 'ready' });
        } catch (error) {
          return send({ type: 'cannot-load', message: describe(error) });
        }
      case 'batch':
        for (const [ticket, job] of unpacker.unpack(message.batch)) {
          const work = async (): Promise<void> => send({ type: 'verdict', ticket, verdict: await timed(bench!, job) });
          if (bench!.concurrent) void work();
          else queue = queue.then(work);
        }
        return;
      case 'ping':
        return send({ type: 'pong' });
      case 'close':
        await bench?.sdk.close();
        return process.exit(0);
    }
  });
}

async function load({ adapter, executeTest }: Tools, setup: WorkerSetup): Promise<Bench> {
  const { prepared, timeoutMs, trace, concurrent, service } = setup;
  const sdk = await adapter.load(prepared, { timeoutMs });
  return {
    sdk,
    concurrent,
    execute: ({ file, test, seed, workarounds = [] }) =>
      executeAdapted(sdk, workarounds, (adapted) => executeTest(file, test, adapted, { seed, trace, service })),
  };
}

async function timed(bench: Bench, job: Job): Promise<TimedVerdict> {
  const start = now();
  let verdict: WorkerVerdict;
  try {
    verdict = await bench.execute(job);
  } catch (error) {
    verdict = { status: 'error', assertions: 0, reason: `The harness broke: ${describe(error)}` };
  }
  // If the test left a crash behind, such as an unhandled rejection, let it happen now and not in the next test.
  await new Promise((resolve) => setImmediate(resolve));
  return { ...verdict, durationMs: Math.round(now() - start) };
}

/** Resolves once the message has left, so that a hang in the next test cannot hold it back and shift the blame. */
function send(message: FromWorker): Promise<void> {
  return new Promise((resolve) => process.send!(message, () => resolve()));
}

function describe(error: unknown): string {
  if (error instanceof UsageError) return error.message;
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}
