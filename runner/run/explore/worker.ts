// The entry point of a worker that explores. Whatever could touch the network is imported after the seal.
import { seal } from '../workers/seal.js';
import type { Sdk } from '../../sdk/index.js';
import type { Explorer } from './explorer.js';
import type { Errand, FromExplorer, ToExplorer } from './messages.js';

const [adapterName, cwd] = process.argv.slice(3) as [string, string];
seal('nothing');

const tools = Promise.all([
  import('./explorer.js'),
  import('../resolve-adapter.js').then(({ resolveAdapter }) => resolveAdapter(adapterName, cwd)),
]);
tools.catch(() => {});

const pulseMs = 500;
const now = performance.now.bind(performance);
let lastPulse = now();
let sdk: Sdk | undefined;
let explorer: Explorer;

function send(message: FromExplorer): Promise<void> {
  lastPulse = now();
  return new Promise((resolve) => process.send!(message, () => resolve()));
}

const pulse = (): Promise<void> | undefined => (now() - lastPulse > pulseMs ? send({ type: 'busy' }) : undefined);

async function perform(errand: Errand): Promise<unknown> {
  switch (errand.type) {
    case 'load': {
      const [{ Explorer }, adapter] = await tools;
      sdk = await adapter.load(errand.prepared, { timeoutMs: errand.timeoutMs });
      explorer = new Explorer(sdk, errand.invariants, pulse);
      return null;
    }
    case 'walks':
      return explorer.walks(errand.seed, errand.from, errand.to);
    case 'shrink':
      return explorer.shrink(errand.id, errand.examples);
    case 'as-found':
      return explorer.asFound(errand.id, errand.example);
  }
}

process.on('disconnect', () => process.exit(1));
// Node would keep a warning for each rejection that is handled late.
process.on('rejectionHandled', () => {});
process.on('message', async (message: ToExplorer) => {
  if (message.type === 'close') {
    await sdk?.close();
    process.exit(0);
  }
  try {
    await send({ type: 'done', result: await perform(message) });
  } catch (error) {
    const { name, message, stack } = error as Error;
    await send({ type: 'failed', message: (name === 'UsageError' ? message : stack) ?? String(error) });
  }
});
